# The OpenTelemetry Collector: takes OTLP from the nodes, and offers the metrics to Prometheus.
receivers:
  otlp:
    protocols:
      grpc:
        endpoint: ${env:LISTEN:-127.0.0.1}:4317

processors:
  batch:

exporters:
  prometheus:
    endpoint: ${env:LISTEN:-127.0.0.1}:8889
    metric_expiration: 3m
  # This only counts the traces and logs in the collector's log. Put an `otlp` exporter for your store in its place.
  debug:

service:
  pipelines:
    metrics: { receivers: [otlp], processors: [batch], exporters: [prometheus] }
    traces: { receivers: [otlp], processors: [batch], exporters: [debug] }
    logs: { receivers: [otlp], processors: [batch], exporters: [debug] }
