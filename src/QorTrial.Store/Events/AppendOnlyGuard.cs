using Marten;

namespace QorTrial.Store.Events;

/// <summary>
/// Has the database itself refuse every change to events but one: a redaction that a later event of the stream logs.
/// </summary>
internal static class AppendOnlyGuard
{
    /// <summary>
    /// <c>qortrial_redact</c> gives an event's data and headers with all its logged redactions applied. An update must
    /// give exactly that.
    /// </summary>
    public const string Schema = $$"""
        create or replace function qortrial_redact(stream text, event_version bigint, inout data jsonb, inout headers jsonb) language plpgsql as $body$
        declare
          pointer text;
          steps text[];
        begin
          for pointer in
            select place ->> 'path' from mt_events r, jsonb_array_elements(r.data -> 'texts') place
            where r.stream_id = stream and r.version > event_version and r.type = 'text_redacted' and place -> 'version' = to_jsonb(event_version)
          loop
            continue when headers -> '{{Chain.SaltsHeader}}' ->> pointer is null;
            steps := array(select replace(replace(step, '~1', '/'), '~0', '~') from unnest(string_to_array(substr(pointer, 2), '/')) step);
            continue when jsonb_typeof(data #> steps) is distinct from 'string';
            headers := (headers #- array['{{Chain.SaltsHeader}}', pointer]) || jsonb_build_object('{{Chain.RedactedHeader}}',
              coalesce(headers -> '{{Chain.RedactedHeader}}', '{}') || jsonb_build_object(pointer,
                encode(sha256(convert_to((headers -> '{{Chain.SaltsHeader}}' ->> pointer) || ':' || (data #>> steps), 'UTF8')), 'hex')));
            data := jsonb_set(data, steps, to_jsonb('{{Chain.RedactedText}}'::text));
          end loop;
        end $body$;

        create or replace function qortrial_refuse_change() returns trigger language plpgsql as $body$
        declare
          allowed mt_events;
        begin
          if tg_op = 'UPDATE' then
            allowed := old;
            select r.data, r.headers into allowed.data, allowed.headers from qortrial_redact(old.stream_id, old.version, old.data, old.headers) r;
            if allowed is distinct from old and new::text = allowed::text then
              return new;
            end if;
          end if;
          raise exception 'Events are append-only: % on mt_events is refused.', tg_op using errcode = 'insufficient_privilege';
        end $body$;

        create or replace trigger qortrial_append_only before delete or truncate on mt_events for each statement execute function qortrial_refuse_change();
        create or replace trigger qortrial_only_redaction before update on mt_events for each row execute function qortrial_refuse_change();
        """;

    /// <summary>
    /// Queues the update. Marten runs it after the session's appends, of which the redaction's event must be one.
    /// </summary>
    public static void ApplyRedactions(IDocumentSession session, string stream) =>
        session.QueueSqlCommand(
            """
            update mt_events e set data = r.data, headers = r.headers
            from mt_events was, qortrial_redact(was.stream_id, was.version, was.data, was.headers) r
            where was.stream_id = ? and e.seq_id = was.seq_id and r.headers <> was.headers
            """,
            stream
        );
}
