SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA wolverine;
CREATE FUNCTION public.mt_archive_stream(streamid character varying) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
  update public.mt_streams set is_archived = TRUE where id = streamid ;
  update public.mt_events set is_archived = TRUE where stream_id = streamid ;
END;
$$;
CREATE FUNCTION public.mt_grams_array(words text, use_unaccent boolean DEFAULT false) RETURNS text[]
    LANGUAGE plpgsql IMMUTABLE STRICT
    AS $$
        DECLARE
result text[];
        DECLARE
word text;
        DECLARE
clean_word text;
BEGIN
                FOREACH
word IN ARRAY string_to_array(words, ' ')
                LOOP
                     clean_word = regexp_replace(public.mt_safe_unaccent(use_unaccent, word), '[^a-zA-Z0-9]+', '','g');
FOR i IN 1 .. length(clean_word)
                     LOOP
                         result := result || quote_literal(substr(lower(clean_word), i, 1));
                         result
:= result || quote_literal(substr(lower(clean_word), i, 2));
                         result
:= result || quote_literal(substr(lower(clean_word), i, 3));
END LOOP;
END LOOP;
RETURN ARRAY(SELECT DISTINCT e FROM unnest(result) AS a(e) ORDER BY e);
END;
$$;
CREATE FUNCTION public.mt_grams_query(text, use_unaccent boolean DEFAULT false) RETURNS tsquery
    LANGUAGE plpgsql IMMUTABLE STRICT
    AS $_$
BEGIN
RETURN (SELECT array_to_string(public.mt_grams_array($1, use_unaccent), ' & ') ::tsquery);
END
$_$;
CREATE FUNCTION public.mt_grams_vector(text, use_unaccent boolean DEFAULT false) RETURNS tsvector
    LANGUAGE plpgsql IMMUTABLE STRICT
    AS $_$
BEGIN
RETURN (SELECT array_to_string(public.mt_grams_array($1, use_unaccent), ' ') ::tsvector);
END
$_$;
CREATE FUNCTION public.mt_immutable_date(value text) RETURNS date
    LANGUAGE sql IMMUTABLE
    AS $$
select value::date
$$;
CREATE FUNCTION public.mt_immutable_time(value text) RETURNS time without time zone
    LANGUAGE sql IMMUTABLE
    AS $$
select value::time
$$;
CREATE FUNCTION public.mt_immutable_timestamp(value text) RETURNS timestamp without time zone
    LANGUAGE sql IMMUTABLE
    AS $$
select value::timestamp
$$;
CREATE FUNCTION public.mt_immutable_timestamptz(value text) RETURNS timestamp with time zone
    LANGUAGE sql IMMUTABLE
    AS $$
select value::timestamptz
$$;
CREATE FUNCTION public.mt_jsonb_append(jsonb, text[], jsonb, boolean, jsonb DEFAULT NULL::jsonb) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
    retval ALIAS FOR $1;
    location ALIAS FOR $2;
    val ALIAS FOR $3;
    if_not_exists ALIAS FOR $4;
    patch_expression ALIAS FOR $5;
    tmp_value jsonb;
BEGIN
    tmp_value = retval #> location;
    IF tmp_value IS NOT NULL AND jsonb_typeof(tmp_value) = 'array' THEN
        CASE
            WHEN NOT if_not_exists THEN
                retval = jsonb_set(retval, location, tmp_value || val, FALSE);
            WHEN patch_expression IS NULL AND jsonb_typeof(val) = 'object' AND NOT tmp_value @> jsonb_build_array(val) THEN
                retval = jsonb_set(retval, location, tmp_value || val, FALSE);
            WHEN patch_expression IS NULL AND jsonb_typeof(val) <> 'object' AND NOT tmp_value @> val THEN
                retval = jsonb_set(retval, location, tmp_value || val, FALSE);
            WHEN patch_expression IS NOT NULL AND jsonb_typeof(patch_expression) = 'array' AND jsonb_array_length(patch_expression) = 0 THEN
                retval = jsonb_set(retval, location, tmp_value || val, FALSE);
            ELSE NULL;
            END CASE;
    END IF;
    RETURN retval;
END;
$_$;
CREATE FUNCTION public.mt_jsonb_append_key_value(jsonb, text[], jsonb, boolean) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
    retval ALIAS FOR $1;
    location ALIAS FOR $2;
    val ALIAS FOR $3;
    if_not_exists ALIAS FOR $4;
    tmp_value jsonb;
    _key text;
BEGIN
    tmp_value = retval #> location;
    IF tmp_value IS NOT NULL AND jsonb_typeof(tmp_value) = 'object' THEN
        CASE
            WHEN NOT if_not_exists THEN
                retval = jsonb_set(retval, location, tmp_value || val, FALSE);
            WHEN NOT tmp_value ?| ARRAY(SELECT jsonb_object_keys(val)) THEN
                retval = jsonb_set(retval, location, tmp_value || val, FALSE);
            ELSE NULL;
        END CASE;
    END IF;
    RETURN retval;
END;
$_$;
CREATE FUNCTION public.mt_jsonb_copy(jsonb, text[], text[]) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
    retval ALIAS FOR $1;
    src_path ALIAS FOR $2;
    dst_path ALIAS FOR $3;
    tmp_value jsonb;
BEGIN
    tmp_value = retval #> src_path;
    retval = public.mt_jsonb_fix_null_parent(retval, dst_path);
    RETURN jsonb_set(retval, dst_path, tmp_value::jsonb, TRUE);
END;
$_$;
CREATE FUNCTION public.mt_jsonb_duplicate(jsonb, text[], jsonb) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
    retval ALIAS FOR $1;
    location ALIAS FOR $2;
    targets ALIAS FOR $3;
    tmp_value jsonb;
    target_path text[];
    target text;
BEGIN
    FOR target IN SELECT jsonb_array_elements_text(targets)
    LOOP
        target_path = public.mt_jsonb_path_to_array(target, '\.');
        retval = public.mt_jsonb_copy(retval, location, target_path);
    END LOOP;
    RETURN retval;
END;
$_$;
CREATE FUNCTION public.mt_jsonb_fix_null_parent(jsonb, text[]) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
retval ALIAS FOR $1;
    dst_path ALIAS FOR $2;
    dst_path_segment text[] = ARRAY[]::text[];
    dst_path_array_length integer;
    i integer = 1;
BEGIN
    dst_path_array_length = array_length(dst_path, 1);
    WHILE i <=(dst_path_array_length - 1)
    LOOP
        dst_path_segment = dst_path_segment || ARRAY[dst_path[i]];
        IF retval #> dst_path_segment IS NULL OR retval #> dst_path_segment = 'null'::jsonb THEN
            retval = jsonb_set(retval, dst_path_segment, '{}'::jsonb, TRUE);
        END IF;
        i = i + 1;
    END LOOP;
    RETURN retval;
END;
$_$;
CREATE FUNCTION public.mt_jsonb_increment(jsonb, text[], numeric) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
retval ALIAS FOR $1;
    location ALIAS FOR $2;
    increment_value ALIAS FOR $3;
    tmp_value jsonb;
BEGIN
    tmp_value = retval #> location;
    IF tmp_value IS NULL THEN
        tmp_value = to_jsonb(0);
END IF;
RETURN jsonb_set(retval, location, to_jsonb(tmp_value::numeric + increment_value), TRUE);
END;
$_$;
CREATE FUNCTION public.mt_jsonb_insert(jsonb, text[], jsonb, integer, boolean, jsonb DEFAULT NULL::jsonb) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
    retval ALIAS FOR $1;
    location ALIAS FOR $2;
    val ALIAS FOR $3;
    elm_index ALIAS FOR $4;
    if_not_exists ALIAS FOR $5;
    patch_expression ALIAS FOR $6;
    tmp_value jsonb;
BEGIN
    tmp_value = retval #> location;
    IF tmp_value IS NOT NULL AND jsonb_typeof(tmp_value) = 'array' THEN
        IF elm_index IS NULL THEN
            elm_index = jsonb_array_length(tmp_value) + 1;
        END IF;
        CASE
            WHEN NOT if_not_exists THEN
                retval = jsonb_insert(retval, location || elm_index::text, val);
            WHEN patch_expression IS NULL AND jsonb_typeof(val) = 'object' AND NOT tmp_value @> jsonb_build_array(val) THEN
                retval = jsonb_insert(retval, location || elm_index::text, val);
            WHEN patch_expression IS NULL AND jsonb_typeof(val) <> 'object' AND NOT tmp_value @> val THEN
                retval = jsonb_insert(retval, location || elm_index::text, val);
            WHEN patch_expression IS NOT NULL AND jsonb_typeof(patch_expression) = 'array' AND jsonb_array_length(patch_expression) = 0 THEN
                retval = jsonb_insert(retval, location || elm_index::text, val);
            ELSE NULL;
        END CASE;
    END IF;
    RETURN retval;
END;
$_$;
CREATE FUNCTION public.mt_jsonb_move(jsonb, text[], text) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
    retval ALIAS FOR $1;
    src_path ALIAS FOR $2;
    dst_name ALIAS FOR $3;
    dst_path text[];
    tmp_value jsonb;
BEGIN
    tmp_value = retval #> src_path;
    retval = retval #- src_path;
    dst_path = src_path;
    dst_path[array_length(dst_path, 1)] = dst_name;
    retval = public.mt_jsonb_fix_null_parent(retval, dst_path);
    RETURN jsonb_set(retval, dst_path, tmp_value, TRUE);
END;
$_$;
CREATE FUNCTION public.mt_jsonb_patch(jsonb, jsonb) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
    retval ALIAS FOR $1;
    patchset ALIAS FOR $2;
    patch jsonb;
    patch_path text[];
    patch_expression jsonb;
    value jsonb;
BEGIN
    FOR patch IN SELECT * from jsonb_array_elements(patchset)
    LOOP
        patch_path = public.mt_jsonb_path_to_array((patch->>'path')::text, '\.');
        patch_expression = null;
        IF (patch->>'type') IN ('remove', 'append_if_not_exists', 'insert_if_not_exists') AND (patch->>'expression') IS NOT NULL THEN
            patch_expression = jsonb_path_query_array(retval #> patch_path, (patch->>'expression')::jsonpath);
        END IF;
        CASE patch->>'type'
            WHEN 'set' THEN
                retval = jsonb_set(retval, patch_path, (patch->'value')::jsonb, TRUE);
            WHEN 'delete' THEN
                retval = retval#-patch_path;
            WHEN 'append' THEN
                retval = public.mt_jsonb_append(retval, patch_path, (patch->'value')::jsonb, FALSE);
            WHEN 'append_if_not_exists' THEN
                retval = public.mt_jsonb_append(retval, patch_path, (patch->'value')::jsonb, TRUE, patch_expression);
            WHEN 'append_key_value' THEN
                retval = public.mt_jsonb_append_key_value(retval, patch_path, (patch->'key_value')::jsonb, FALSE);
            WHEN 'append_key_value_if_not_exists' THEN
                retval = public.mt_jsonb_append_key_value(retval, patch_path, (patch->'key_value')::jsonb, TRUE);
            WHEN 'insert' THEN
                retval = public.mt_jsonb_insert(retval, patch_path, (patch->'value')::jsonb, (patch->>'index')::integer, FALSE);
            WHEN 'insert_if_not_exists' THEN
                retval = public.mt_jsonb_insert(retval, patch_path, (patch->'value')::jsonb, (patch->>'index')::integer, TRUE, patch_expression);
            WHEN 'remove' THEN
                retval = public.mt_jsonb_remove(retval, patch_path, COALESCE(patch_expression, (patch->'value')::jsonb));
            WHEN 'remove_key' THEN
                retval = public.mt_jsonb_remove_key(retval, patch_path, (patch->>'key'));
            WHEN 'duplicate' THEN
                retval = public.mt_jsonb_duplicate(retval, patch_path, (patch->'targets')::jsonb);
            WHEN 'rename' THEN
                retval = public.mt_jsonb_move(retval, patch_path, (patch->>'to')::text);
            WHEN 'increment' THEN
                retval = public.mt_jsonb_increment(retval, patch_path, (patch->>'increment')::numeric);
            WHEN 'increment_float' THEN
                retval = public.mt_jsonb_increment(retval, patch_path, (patch->>'increment')::numeric);
            ELSE NULL;
        END CASE;
    END LOOP;
    RETURN retval;
END;
$_$;
CREATE FUNCTION public.mt_jsonb_path_to_array(text, character) RETURNS text[]
    LANGUAGE plpgsql
    AS $_$
DECLARE
    location ALIAS FOR $1;
    regex_pattern ALIAS FOR $2;
BEGIN
RETURN regexp_split_to_array(location, regex_pattern)::text[];
END;
$_$;
CREATE FUNCTION public.mt_jsonb_remove(jsonb, text[], jsonb) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
    retval ALIAS FOR $1;
    location ALIAS FOR $2;
    val ALIAS FOR $3;
    tmp_value jsonb;
    tmp_remove jsonb;
    patch_remove jsonb;
BEGIN
    tmp_value = retval #> location;
    IF tmp_value IS NOT NULL AND jsonb_typeof(tmp_value) = 'array' THEN
        IF jsonb_typeof(val) = 'array' THEN
            tmp_remove = val;
        ELSE
            tmp_remove = jsonb_build_array(val);
        END IF;
        FOR patch_remove IN SELECT * FROM jsonb_array_elements(tmp_remove)
        LOOP
            tmp_value =(SELECT jsonb_agg(elem)
            FROM jsonb_array_elements(tmp_value) AS elem
            WHERE elem <> patch_remove);
        END LOOP;
        IF tmp_value IS NULL THEN
            tmp_value = '[]'::jsonb;
        END IF;
    END IF;
    RETURN jsonb_set(retval, location, tmp_value, FALSE);
END;
$_$;
CREATE FUNCTION public.mt_jsonb_remove_key(jsonb, text[], text) RETURNS jsonb
    LANGUAGE plpgsql
    AS $_$
DECLARE
    retval ALIAS FOR $1;
    location ALIAS FOR $2;
    _key ALIAS FOR $3;
    tmp_value jsonb;
    tmp_remove jsonb;
    patch_remove jsonb;
BEGIN
    tmp_value = retval #> location;
    IF tmp_value IS NOT NULL AND jsonb_typeof(tmp_value) = 'object' THEN
        RETURN jsonb_set(retval, location, tmp_value - _key, FALSE);
    END IF;
    RETURN retval;
END;
$_$;
CREATE FUNCTION public.mt_mark_event_progression(name character varying, last_encountered bigint) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
INSERT INTO public.mt_event_progression (name, last_seq_id, last_updated)
VALUES (name, last_encountered, transaction_timestamp())
ON CONFLICT ON CONSTRAINT pk_mt_event_progression
    DO
UPDATE SET last_seq_id = last_encountered, last_updated = transaction_timestamp();
END;
$$;
CREATE FUNCTION public.mt_mark_progression_with_skip(shard_name character varying, ending_sequence bigint, starting_sequence bigint) RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
    current_value bigint;
BEGIN
    select last_seq_id into current_value from public.mt_event_progression where name = shard_name;
    IF current_value is null then
        -- Bootstrap the high-water row on first invocation. Previously this branch
        -- returned 0, which left HighWaterAgent.CheckNowAsync polling forever because
        -- statistics.CurrentMark never advanced. Issue #4425.
        INSERT INTO public.mt_event_progression (name, last_seq_id, last_updated)
        VALUES (shard_name, ending_sequence, transaction_timestamp())
        ON CONFLICT ON CONSTRAINT pk_mt_event_progression
            DO UPDATE SET last_seq_id = ending_sequence, last_updated = transaction_timestamp();
        IF ending_sequence > starting_sequence THEN
            -- Idempotent: a rebuild/replay re-marks the same skip (ending_sequence is the
            -- PK). Re-recording an existing gap is a no-op. Conflict target is the PK
            -- constraint (the bare column name collides with the function parameter). #4530.
            insert into public.mt_high_water_skips (ending_sequence, starting_sequence) values (ending_sequence, starting_sequence)
                on conflict on constraint pkey_mt_high_water_skips_ending_sequence do nothing;
        END IF;
        return ending_sequence;
    ELSIF current_value = starting_sequence THEN
        update public.mt_event_progression SET last_seq_id = ending_sequence, last_updated = transaction_timestamp() where shard_name = name;
        insert into public.mt_high_water_skips (ending_sequence, starting_sequence) values (ending_sequence, starting_sequence)
            on conflict on constraint pkey_mt_high_water_skips_ending_sequence do nothing;
        return ending_sequence;
    ELSE
        return current_value;
    END IF;
END
$$;
CREATE FUNCTION public.mt_quick_append_events(stream character varying, stream_type character varying, tenantid character varying, event_ids uuid[], event_types character varying[], dotnet_types character varying[], bodies jsonb[], bdatas bytea[], headers jsonb[], timestamps timestamp with time zone[], expected_version bigint DEFAULT NULL::bigint) RETURNS bigint[]
    LANGUAGE plpgsql
    AS $$
DECLARE
	event_version bigint;
	stream_is_archived boolean;
	event_type varchar;
	event_id uuid;
	body jsonb;
	index int;
	seq bigint;
    actual_tenant varchar;
    is_new_stream boolean := false;
	return_value bigint[];
BEGIN
    if expected_version IS NOT NULL then
        -- COALESCE turns the NULL we get for a brand-new stream into 0, so a
        -- FetchForWriting against a non-existent stream (which sets
        -- ExpectedVersionOnServer = 0) and a StartStream(id, version: 0) both
        -- land on the new-stream branch instead of mis-firing the guard.
        select version, is_archived into event_version, stream_is_archived from public.mt_streams where id = stream;
        if COALESCE(event_version, 0) != expected_version then
            RAISE EXCEPTION 'Stream version mismatch on ''%'': expected %, actual %', stream, expected_version, COALESCE(event_version, 0) USING ERRCODE = 'MT003';
        end if;
    else
        select version, is_archived into event_version, stream_is_archived from public.mt_streams where id = stream;
    end if;
	if event_version IS NULL then
		event_version = 0;
		is_new_stream := true;
		-- #5456 follow-up: insert the FINAL version straight away rather than 0 plus a
		-- trailing UPDATE of the row we just wrote in this same transaction. That UPDATE
		-- is a second heap tuple + WAL record per stream creation for no observable gain
		-- -- nothing outside this transaction can see the intermediate 0. The trailing
		-- UPDATE below is skipped for this branch via is_new_stream.
		insert into public.mt_streams (id, type, version, timestamp, tenant_id) values (stream, stream_type, COALESCE(array_length(event_ids, 1), 0), now(), tenantid);
    else
        if stream_is_archived then
            RAISE EXCEPTION 'Attempted to append event to archived stream with Id ''%''.', stream USING ERRCODE = 'MT001';
        end if;
        if tenantid IS NOT NULL then
            select tenant_id into actual_tenant from public.mt_streams where id = stream;
            if actual_tenant != tenantid then
                RAISE EXCEPTION 'The tenantid does not match the existing stream';
            end if;
        end if;
	end if;
	index := 1;
	-- #5062: array_length('{}', 1) is NULL in PostgreSQL, not 0, so a call with an
	-- empty event array used to return ARRAY[NULL] -- a bigint[] whose only element
	-- is NULL, which Npgsql cannot read into long[] ('Cannot read a non-nullable
	-- collection of elements because the returned array contains nulls'). COALESCE
	-- makes the empty case mean what it says: zero events appended, so the final
	-- version is the stream's current version.
	return_value := ARRAY[event_version + COALESCE(array_length(event_ids, 1), 0)];
	foreach event_id in ARRAY event_ids
	loop
        seq := nextval('public.mt_events_sequence');
		return_value := array_append(return_value, seq);
	    event_version := event_version + 1;
		event_type = event_types[index];
		body = bodies[index];
		-- #4515 / #4578 / Phase 2: bdatas[index] carries the binary payload
		-- for events opted in to binary serialization (NULL otherwise).
		-- bodies[index] is the {} JSON placeholder for those events so the
		-- existing data jsonb NOT NULL constraint stays intact.
		insert into public.mt_events
			(seq_id, id, stream_id, version, data, bdata, type, tenant_id, timestamp, mt_dotnet_type, is_archived, headers)
		values
			(seq, event_id, stream, event_version, body, bdatas[index], event_type, tenantid, timestamps[index], dotnet_types[index], FALSE, headers[index]);
		index := index + 1;
	end loop;
	-- A brand-new stream already carries its final version from the insert above, so the
	-- UPDATE is only needed when we appended onto a stream that already existed.
	--
	-- #5539: and only when we actually appended something. With ZERO events this was a BLIND write-back
	-- of the version read at the top of the function, and under READ COMMITTED that is a lost update: the
	-- UPDATE waits on a concurrent appender's row lock, the winner commits, the WHERE clause is
	-- re-evaluated against the new row, and `set version = <the stale value>` lands -- leaving
	-- mt_streams.version BELOW the stream's own events. Every later append then computes a version that
	-- already exists and dies on pk_mt_events_stream_and_version, forever, until the row is repaired by
	-- hand. A non-empty call cannot do this: its first INSERT collides with the winner on that same
	-- primary key and rolls the whole thing back, which is why only the empty case was exposed.
	--
	-- Two independent guards, because either alone would have been enough and the cost of both is nil:
	--   * the append count -- appending nothing has nothing to write, so the correct number of statements
	--     is zero rather than one that happens to be harmless;
	--   * greatest(), so the write-back can never LOWER a stream's version whoever calls it. An append
	--     only ever moves a version forward, so this is a no-op on every correct path and a backstop on
	--     any future caller that reads the version and then writes it back.
	if not is_new_stream and COALESCE(array_length(event_ids, 1), 0) > 0 then
		update public.mt_streams set version = greatest(version, event_version), timestamp = now() where id = stream;
	end if;
	return return_value;
END
$$;
CREATE FUNCTION public.mt_safe_unaccent(use_unaccent boolean, word text) RETURNS text
    LANGUAGE plpgsql IMMUTABLE STRICT
    AS $$
BEGIN
IF use_unaccent THEN
    RETURN public.unaccent(word);
ELSE
    RETURN word;
END IF;
END;
$$;
CREATE FUNCTION public.qortrial_redact(stream text, event_version bigint, INOUT data jsonb, INOUT headers jsonb) RETURNS record
    LANGUAGE plpgsql
    AS $$
declare
  pointer text;
  steps text[];
begin
  for pointer in
    select place ->> 'path' from mt_events r, jsonb_array_elements(r.data -> 'texts') place
    where r.stream_id = stream and r.version > event_version and r.type = 'text_redacted' and place -> 'version' = to_jsonb(event_version)
  loop
    continue when headers -> 'salts' ->> pointer is null;
    steps := array(select replace(replace(step, '~1', '/'), '~0', '~') from unnest(string_to_array(substr(pointer, 2), '/')) step);
    continue when jsonb_typeof(data #> steps) is distinct from 'string';
    headers := (headers #- array['salts', pointer]) || jsonb_build_object('redacted',
      coalesce(headers -> 'redacted', '{}') || jsonb_build_object(pointer,
        encode(sha256(convert_to((headers -> 'salts' ->> pointer) || ':' || (data #>> steps), 'UTF8')), 'hex')));
    data := jsonb_set(data, steps, to_jsonb('[redacted]'::text));
  end loop;
end $$;
CREATE FUNCTION public.qortrial_refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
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
end $$;
CREATE PROCEDURE public.qortrial_rely_on_study(IN stream text, IN revision integer)
    LANGUAGE plpgsql
    AS $$
begin
  perform pg_advisory_xact_lock_shared(hashtextextended(stream, 0));
  if exists (select from mt_streams where id = stream and version > revision) then
    raise exception 'The study changed while this was being decided.' using errcode = 'serialization_failure';
  end if;
end $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.audit_trail (
    study text NOT NULL,
    recorded timestamp with time zone NOT NULL,
    sequence bigint NOT NULL,
    actor text NOT NULL,
    type text NOT NULL,
    site text,
    key text,
    participant text
);
CREATE TABLE public.mt_doc_alert_burst (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_alert_rule (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_api_token (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_browser_session (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_contact (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_deadletterevent (
    id uuid NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_delivery (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_deviation (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    study character varying,
    site character varying,
    state character varying
);
CREATE TABLE public.mt_doc_draft (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_envelope (
    id uuid NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_form (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    study character varying,
    site character varying,
    state character varying
);
CREATE TABLE public.mt_doc_import_job (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_import_verdict (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_invitation (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_link (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_login (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_participant (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    study character varying,
    site character varying,
    state character varying
);
CREATE TABLE public.mt_doc_participant_key (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_protection_key (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_query (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    study character varying,
    site character varying,
    state character varying
);
CREATE TABLE public.mt_doc_remembered_answer (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_score (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    study character varying,
    site character varying,
    state character varying
);
CREATE TABLE public.mt_doc_seal (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_seal_key (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    mt_last_modified timestamp with time zone DEFAULT transaction_timestamp(),
    mt_version uuid DEFAULT (md5(((random())::text || (clock_timestamp())::text)))::uuid NOT NULL,
    mt_dotnet_type character varying
);
CREATE TABLE public.mt_doc_tally (
    id character varying NOT NULL,
    data jsonb NOT NULL
);
CREATE TABLE public.mt_doc_work (
    id character varying NOT NULL,
    data jsonb NOT NULL,
    study character varying,
    site character varying,
    state character varying
);
CREATE TABLE public.mt_event_progression (
    name character varying NOT NULL,
    last_seq_id bigint,
    last_updated timestamp with time zone DEFAULT transaction_timestamp(),
    mode character varying DEFAULT 'none'::character varying,
    rebuild_threshold integer DEFAULT 0,
    assigned_node integer DEFAULT 0,
    heartbeat timestamp with time zone,
    agent_status character varying(20),
    pause_reason text,
    running_on_node integer,
    warning_behind_threshold bigint,
    critical_behind_threshold bigint,
    failure_category character varying(50),
    failure_event_sequence bigint,
    failure_event_type character varying(500),
    failure_event_tenant_id character varying(500)
);
CREATE TABLE public.mt_event_projection_floors (
    name character varying NOT NULL,
    tenant_id character varying NOT NULL,
    floor bigint NOT NULL,
    last_updated timestamp with time zone DEFAULT transaction_timestamp()
);
CREATE TABLE public.mt_events (
    seq_id bigint NOT NULL,
    id uuid NOT NULL,
    stream_id character varying,
    version bigint NOT NULL,
    data jsonb NOT NULL,
    bdata bytea,
    type character varying(500) NOT NULL,
    "timestamp" timestamp with time zone DEFAULT '2026-12-21 10:27:10.663921+00'::timestamp with time zone NOT NULL,
    tenant_id character varying DEFAULT '*DEFAULT*'::character varying,
    mt_dotnet_type character varying,
    headers jsonb,
    is_archived boolean DEFAULT false
);
CREATE SEQUENCE public.mt_events_sequence
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.mt_events_sequence OWNED BY public.mt_events.seq_id;
CREATE TABLE public.mt_high_water_skips (
    ending_sequence bigint NOT NULL,
    starting_sequence bigint NOT NULL,
    "timestamp" timestamp with time zone DEFAULT transaction_timestamp()
);
CREATE TABLE public.mt_streams (
    id character varying NOT NULL,
    type character varying,
    version bigint,
    "timestamp" timestamp with time zone DEFAULT now() NOT NULL,
    created timestamp with time zone DEFAULT now() NOT NULL,
    tenant_id character varying DEFAULT '*DEFAULT*'::character varying,
    compacted_version bigint DEFAULT 0 NOT NULL,
    is_archived boolean DEFAULT false
);
CREATE TABLE public.qortrial_store (
    one boolean DEFAULT true NOT NULL,
    format integer NOT NULL,
    projections integer NOT NULL,
    CONSTRAINT qortrial_store_one_check CHECK (one)
);
COMMENT ON TABLE public.qortrial_store IS '4e7c4e7b-808e-4746-93b5-02cf3ee8bc1b e0bb9991-6d03-4d17-a697-fdb62afbd0a6';
CREATE TABLE wolverine.wolverine_agent_restrictions (
    id uuid NOT NULL,
    uri character varying NOT NULL,
    type character varying NOT NULL,
    node integer DEFAULT 0 NOT NULL
);
CREATE TABLE wolverine.wolverine_control_queue (
    id uuid NOT NULL,
    message_type character varying NOT NULL,
    node_id uuid NOT NULL,
    body bytea NOT NULL,
    posted timestamp with time zone DEFAULT now() NOT NULL,
    expires timestamp with time zone
);
CREATE TABLE wolverine.wolverine_dead_letter_history (
    id uuid NOT NULL,
    replay_count integer,
    last_replayed_at timestamp with time zone,
    first_failed_at timestamp with time zone
);
CREATE TABLE wolverine.wolverine_dead_letters (
    id uuid NOT NULL,
    execution_time timestamp with time zone,
    body bytea NOT NULL,
    message_type character varying NOT NULL,
    received_at character varying,
    source character varying,
    exception_type character varying,
    exception_message character varying,
    sent_at timestamp with time zone,
    replayable boolean,
    failure_group character varying(100),
    failure_title character varying(500),
    failed_at timestamp with time zone,
    first_failed_at timestamp with time zone,
    replay_count integer,
    last_replayed_at timestamp with time zone,
    archived_at timestamp with time zone
);
CREATE TABLE wolverine.wolverine_incoming_envelopes (
    id uuid NOT NULL,
    status character varying NOT NULL,
    owner_id integer NOT NULL,
    execution_time timestamp with time zone,
    attempts integer DEFAULT 0,
    body bytea NOT NULL,
    message_type character varying NOT NULL,
    received_at character varying,
    keep_until timestamp with time zone
);
CREATE TABLE wolverine.wolverine_node_assignments (
    id character varying NOT NULL,
    node_id uuid,
    started timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE wolverine.wolverine_node_records (
    id integer NOT NULL,
    node_number integer NOT NULL,
    event_name character varying NOT NULL,
    "timestamp" timestamp with time zone DEFAULT now() NOT NULL,
    description character varying
);
CREATE SEQUENCE wolverine.wolverine_node_records_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE wolverine.wolverine_node_records_id_seq OWNED BY wolverine.wolverine_node_records.id;
CREATE TABLE wolverine.wolverine_nodes (
    id uuid NOT NULL,
    node_number integer NOT NULL,
    description character varying NOT NULL,
    uri character varying NOT NULL,
    started timestamp with time zone DEFAULT now() NOT NULL,
    health_check timestamp with time zone DEFAULT now() NOT NULL,
    version character varying,
    capabilities text[]
);
CREATE SEQUENCE wolverine.wolverine_nodes_node_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE wolverine.wolverine_nodes_node_number_seq OWNED BY wolverine.wolverine_nodes.node_number;
CREATE TABLE wolverine.wolverine_outgoing_envelopes (
    id uuid NOT NULL,
    owner_id integer NOT NULL,
    destination character varying NOT NULL,
    deliver_by timestamp with time zone,
    body bytea NOT NULL,
    attempts integer DEFAULT 0,
    message_type character varying NOT NULL
);
ALTER TABLE ONLY wolverine.wolverine_node_records ALTER COLUMN id SET DEFAULT nextval('wolverine.wolverine_node_records_id_seq'::regclass);
ALTER TABLE ONLY wolverine.wolverine_nodes ALTER COLUMN node_number SET DEFAULT nextval('wolverine.wolverine_nodes_node_number_seq'::regclass);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00+00', 1, 'system', 'service_account_created', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 2, 'admin (svc-first)', 'protocol_published', '', NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00+00', 3, 'admin (svc-first)', 'service_account_created', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 4, 'admin (svc-first)', 'grants_changed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00.000001+00', 5, 'admin (svc-first)', 'grants_changed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 6, 'admin (svc-first)', 'grants_changed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 38, 'manager (svc-6f65127df791)', 'protocol_published', '', NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000002+00', 39, 'manager (svc-6f65127df791)', 'amendment_adopted', '', NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000003+00', 43, 'manager (svc-6f65127df791)', 'study_locked', '', NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 7, 'manager (svc-6f65127df791)', 'participant_screened', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 8, 'manager (svc-6f65127df791)', 'consent_given', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 9, 'manager (svc-6f65127df791)', 'participant_enrolled', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000002+00', 10, 'manager (svc-6f65127df791)', 'milestone_set', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000002+00', 11, 'manager (svc-6f65127df791)', 'deviation_raised', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000002+00', 12, 'manager (svc-6f65127df791)', 'deviation_raised', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000002+00', 13, 'manager (svc-6f65127df791)', 'deviation_raised', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000003+00', 14, 'manager (svc-6f65127df791)', 'fields_recorded', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000004+00', 15, 'manager (svc-6f65127df791)', 'form_submitted', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000004+00', 16, 'manager (svc-6f65127df791)', 'deviation_changed', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000005+00', 17, 'manager (svc-6f65127df791)', 'form_submitted', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000005+00', 18, 'manager (svc-6f65127df791)', 'deviation_changed', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000006+00', 19, 'manager (svc-6f65127df791)', 'form_corrected', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000007+00', 20, 'manager (svc-6f65127df791)', 'form_voided', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000007+00', 21, 'manager (svc-6f65127df791)', 'deviation_changed', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000008+00', 22, 'manager (svc-6f65127df791)', 'visit_marked_missed', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000008+00', 23, 'manager (svc-6f65127df791)', 'deviation_raised', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000009+00', 24, 'manager (svc-6f65127df791)', 'missed_mark_reversed', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000009+00', 25, 'manager (svc-6f65127df791)', 'deviation_retracted', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.00001+00', 26, 'manager (svc-6f65127df791)', 'deviation_raised', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000011+00', 27, 'manager (svc-6f65127df791)', 'deviation_acknowledged', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000012+00', 28, 'manager (svc-6f65127df791)', 'deviation_resolved', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 29, 'manager (svc-6f65127df791)', 'participant_screened', 'jeonju', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-20');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 30, 'manager (svc-6f65127df791)', 'consent_given', 'jeonju', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-20');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 31, 'manager (svc-6f65127df791)', 'participant_enrolled', 'jeonju', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-20');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000002+00', 32, 'manager (svc-6f65127df791)', 'participant_id_corrected', 'jeonju', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-2');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000003+00', 33, 'manager (svc-6f65127df791)', 'participant_withdrawn', 'jeonju', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-2');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000004+00', 34, 'manager (svc-6f65127df791)', 'participant_reinstated', 'jeonju', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-2');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000005+00', 35, 'manager (svc-6f65127df791)', 'withdrawal_reversed', 'jeonju', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-2');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000006+00', 36, 'manager (svc-6f65127df791)', 'participant_moved', 'seoul', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-2');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 37, 'manager (svc-6f65127df791)', 'participant_screened', 'sydney', '01a298241c88771698ac4b3fd0846ec4', 'synthetic-3');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 40, 'system', 'amendment_applied', 'sydney', '01a298241c88771698ac4b3fd0846ec4', 'synthetic-3');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000002+00', 41, 'manager (svc-6f65127df791)', 'entry_dates_corrected', 'sydney', '01a298241c88771698ac4b3fd0846ec4', 'synthetic-3');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000002+00', 42, 'manager (svc-6f65127df791)', 'entry_versions_corrected', 'sydney', '01a298241c88771698ac4b3fd0846ec4', 'synthetic-3');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000004+00', 44, 'manager (svc-6f65127df791)', 'study_unlocked', '', NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 45, 'manager (svc-6f65127df791)', 'wording_published', '', NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 46, 'manager (svc-6f65127df791)', 'link_issued', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 47, 'manager (svc-6f65127df791)', 'link_revoked', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 48, 'manager (svc-6f65127df791)', 'contact_recorded', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 49, 'manager (svc-6f65127df791)', 'contact_erased', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 50, 'manager (svc-6f65127df791)', 'alert_rule_added', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000001+00', 51, 'manager (svc-6f65127df791)', 'alert_rule_removed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00+00', 52, 'admin (svc-first)', 'service_account_created', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000002+00', 53, 'admin (svc-first)', 'grants_changed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 58, 'monitor (svc-de270cc7ec22)', 'access_refused', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00+00', 59, 'admin (svc-first)', 'person_invited', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000003+00', 60, 'admin (svc-first)', 'person_invited', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00+00', 61, 'Ward nurse (usr-379e1082c3c0)', 'person_joined', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000004+00', 62, 'Ward nurse (usr-379e1082c3c0)', 'grants_changed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00+00', 63, 'Ward nurse (usr-379e1082c3c0)', 'login_changed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00+00', 64, 'Ward nurse (usr-379e1082c3c0)', 'signed_in', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00.000001+00', 66, 'Ward nurse (usr-379e1082c3c0)', 'signed_out', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00.000002+00', 67, 'anonymous', 'sign_in_failed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00+00', 70, 'admin (svc-first)', 'person_invited', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000005+00', 71, 'admin (svc-first)', 'person_invited', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00.000001+00', 72, 'admin (svc-first)', 'invitation_withdrawn', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000006+00', 73, 'admin (svc-first)', 'invitation_withdrawn', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00+00', 74, 'admin (svc-first)', 'service_account_created', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000007+00', 75, 'admin (svc-first)', 'grants_changed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('', '2026-03-01 03:00:00.000001+00', 76, 'admin (svc-first)', 'account_revoked', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000008+00', 77, 'admin (svc-first)', 'grants_changed', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000013+00', 54, 'monitor (svc-de270cc7ec22)', 'query_raised', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000014+00', 55, 'manager (svc-6f65127df791)', 'query_answered', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000015+00', 56, 'monitor (svc-de270cc7ec22)', 'query_reopened', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000016+00', 57, 'monitor (svc-de270cc7ec22)', 'query_closed', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000017+00', 65, 'Ward nurse (usr-379e1082c3c0)', 'record_signed', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000018+00', 68, 'manager (svc-6f65127df791)', 'participant_locked', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000019+00', 69, 'manager (svc-6f65127df791)', 'participant_unlocked', 'seoul', '01a2982419777370b5f67038c7f6df28', 'synthetic-1');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000007+00', 78, 'manager (svc-6f65127df791)', 'text_redacted', 'seoul', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-2');
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 79, 'manager (svc-6f65127df791)', 'data_exported', NULL, NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 80, 'manager (svc-6f65127df791)', 'data_cut_made', '', NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00+00', 82, 'manager (svc-6f65127df791)', 'seal_requested', '', NULL, NULL);
INSERT INTO public.audit_trail VALUES ('study1', '2026-03-01 03:00:00.000008+00', 81, 'manager (svc-6f65127df791)', 'fields_recorded', 'seoul', '01a298241bc575ae98d6cc06fe71fbad', 'synthetic-2');
INSERT INTO public.mt_doc_api_token VALUES ('901d2530ff01176e7fc4a669cc3f8e59f3f8488c24fc2a202b68dec87a299ed1', '{"id": "901d2530ff01176e7fc4a669cc3f8e59f3f8488c24fc2a202b68dec87a299ed1", "account": "svc-first"}', '2026-12-21 10:27:10.812423+00', '01a29824-1434-480e-8cfc-39977121ad16', 'QorTrial.Application.Access.ApiToken');
INSERT INTO public.mt_doc_api_token VALUES ('bc57fe6c0b35892887ef0bd866c7dee6fdf15f052e34cedf079201e88192bc4c', '{"id": "bc57fe6c0b35892887ef0bd866c7dee6fdf15f052e34cedf079201e88192bc4c", "account": "svc-6f65127df791"}', '2026-12-21 10:27:12.203231+00', '01a29824-18d5-4dac-9d07-195e8dddc9cb', 'QorTrial.Application.Access.ApiToken');
INSERT INTO public.mt_doc_api_token VALUES ('929ee80ec40c07b71843c2debe4b7892041748564fdd0a1d37cb1fec7d8d4973', '{"id": "929ee80ec40c07b71843c2debe4b7892041748564fdd0a1d37cb1fec7d8d4973", "account": "svc-de270cc7ec22"}', '2026-12-21 10:27:13.811127+00', '01a29824-1f15-4ecb-bffb-f8267b85ba4f', 'QorTrial.Application.Access.ApiToken');
INSERT INTO public.mt_doc_api_token VALUES ('00cadad53f7cbd8eec9af6e0cecabacb66e35172749314844803bc26b1e5b953', '{"id": "00cadad53f7cbd8eec9af6e0cecabacb66e35172749314844803bc26b1e5b953", "account": "svc-3c9c51fb265e"}', '2026-12-21 10:27:14.230742+00', '01a29824-20b9-4644-b4a6-029d9851e89e', 'QorTrial.Application.Access.ApiToken');
INSERT INTO public.mt_doc_contact VALUES ('01a2982419777370b5f67038c7f6df28', '{"id": "01a2982419777370b5f67038c7f6df28", "email": null, "study": "study1", "language": null}', '2026-12-21 10:27:13.712811+00', '01a29824-1eb0-454c-96da-f525861f48b7', 'QorTrial.Application.Alerts.Contacts.Contact');
INSERT INTO public.mt_doc_deviation VALUES ('study1/2026-03-01T03:00:00.000002Z/01a2982419777370b5f67038c7f6df28-d1', '{"id": "study1/2026-03-01T03:00:00.000002Z/01a2982419777370b5f67038c7f6df28-d1", "item": {"id": "01a2982419777370b5f67038c7f6df28-d1", "kind": "missed", "site": "seoul", "state": "open", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "raisedAt": "2026-03-01T03:00:00.000002Z", "severity": "minor", "occurredOn": null, "resolution": null, "description": null, "instruments": ["sf36v2", "vas"], "participant": "synthetic-1", "acknowledgedAt": null, "protocolVersion": 1}, "site": "seoul", "state": "open", "study": "study1"}', 'study1', 'seoul', 'open');
INSERT INTO public.mt_doc_deviation VALUES ('study1/2026-03-01T03:00:00.000002Z/01a2982419777370b5f67038c7f6df28-d2', '{"id": "study1/2026-03-01T03:00:00.000002Z/01a2982419777370b5f67038c7f6df28-d2", "item": {"id": "01a2982419777370b5f67038c7f6df28-d2", "kind": "missed", "site": "seoul", "state": "open", "visit": "day3-am", "window": {"opens": "2026-02-22T21:00:00Z", "closes": "2026-02-23T03:00:00Z", "target": "2026-02-23", "lastDay": "2026-02-23", "firstDay": "2026-02-23"}, "raisedAt": "2026-03-01T03:00:00.000002Z", "severity": "major", "occurredOn": null, "resolution": null, "description": null, "instruments": ["qor40", "vas"], "participant": "synthetic-1", "acknowledgedAt": null, "protocolVersion": 1}, "site": "seoul", "state": "open", "study": "study1"}', 'study1', 'seoul', 'open');
INSERT INTO public.mt_doc_deviation VALUES ('study1/2026-03-01T03:00:00.000002Z/01a2982419777370b5f67038c7f6df28-d3', '{"id": "study1/2026-03-01T03:00:00.000002Z/01a2982419777370b5f67038c7f6df28-d3", "item": {"id": "01a2982419777370b5f67038c7f6df28-d3", "kind": "missed", "site": "seoul", "state": "open", "visit": "day3-pm", "window": {"opens": "2026-02-23T03:00:00Z", "closes": "2026-02-23T11:00:00Z", "target": "2026-02-23", "lastDay": "2026-02-23", "firstDay": "2026-02-23"}, "raisedAt": "2026-03-01T03:00:00.000002Z", "severity": "minor", "occurredOn": null, "resolution": null, "description": null, "instruments": ["qor40", "vas"], "participant": "synthetic-1", "acknowledgedAt": null, "protocolVersion": 1}, "site": "seoul", "state": "open", "study": "study1"}', 'study1', 'seoul', 'open');
INSERT INTO public.mt_doc_deviation VALUES ('study1/2026-03-01T03:00:00.000008Z/01a2982419777370b5f67038c7f6df28-d4', '{"id": "study1/2026-03-01T03:00:00.000008Z/01a2982419777370b5f67038c7f6df28-d4", "item": {"id": "01a2982419777370b5f67038c7f6df28-d4", "kind": "missed", "site": "seoul", "state": "retracted", "visit": "month1", "window": {"opens": "2026-03-12T15:00:00Z", "closes": "2026-03-27T15:00:00Z", "target": "2026-03-20", "lastDay": "2026-03-27", "firstDay": "2026-03-13"}, "raisedAt": "2026-03-01T03:00:00.000008Z", "severity": "minor", "occurredOn": null, "resolution": null, "description": null, "instruments": ["qor40", "sf36v2", "vas"], "participant": "synthetic-1", "acknowledgedAt": null, "protocolVersion": 1}, "site": "seoul", "state": "retracted", "study": "study1"}', 'study1', 'seoul', 'retracted');
INSERT INTO public.mt_doc_deviation VALUES ('study1/2026-03-01T03:00:00.000010Z/01a2982419777370b5f67038c7f6df28-d5', '{"id": "study1/2026-03-01T03:00:00.000010Z/01a2982419777370b5f67038c7f6df28-d5", "item": {"id": "01a2982419777370b5f67038c7f6df28-d5", "kind": "manual", "site": "seoul", "state": "resolved", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "raisedAt": "2026-03-01T03:00:00.00001Z", "severity": "minor", "occurredOn": null, "resolution": {"cause": "Too unwell", "action": "Staff retrained", "resolvedAt": "2026-03-01T03:00:00.000012Z"}, "description": "Filled in by a relative", "instruments": [], "participant": "synthetic-1", "acknowledgedAt": "2026-03-01T03:00:00.000011Z", "protocolVersion": 1}, "site": "seoul", "state": "resolved", "study": "study1"}', 'study1', 'seoul', 'resolved');
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00000', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00000", "item": {"site": "seoul", "visit": "preop", "status": "onTime", "instrument": "qor40", "completedAt": "2026-02-19T01:00:00Z", "enteredLate": true, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": "onTime", "study": "study1"}', 'study1', 'seoul', 'onTime');
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00001', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00001", "item": {"site": "seoul", "visit": "preop", "status": "missed", "instrument": "sf36v2", "completedAt": null, "enteredLate": false, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": "missed", "study": "study1"}', 'study1', 'seoul', 'missed');
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00002', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00002", "item": {"site": "seoul", "visit": "preop", "status": "missed", "instrument": "vas", "completedAt": null, "enteredLate": false, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": "missed", "study": "study1"}', 'study1', 'seoul', 'missed');
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00003', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00003", "item": {"site": "seoul", "visit": "day3-am", "status": "missed", "instrument": "qor40", "completedAt": null, "enteredLate": false, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": "missed", "study": "study1"}', 'study1', 'seoul', 'missed');
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00004', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00004", "item": {"site": "seoul", "visit": "day3-am", "status": "missed", "instrument": "vas", "completedAt": null, "enteredLate": false, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": "missed", "study": "study1"}', 'study1', 'seoul', 'missed');
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00005', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00005", "item": {"site": "seoul", "visit": "day3-pm", "status": "missed", "instrument": "qor40", "completedAt": null, "enteredLate": false, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": "missed", "study": "study1"}', 'study1', 'seoul', 'missed');
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00006', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00006", "item": {"site": "seoul", "visit": "day3-pm", "status": "missed", "instrument": "vas", "completedAt": null, "enteredLate": false, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": "missed", "study": "study1"}', 'study1', 'seoul', 'missed');
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00007', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00007", "item": {"site": "seoul", "visit": "month1", "status": null, "instrument": "qor40", "completedAt": null, "enteredLate": false, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00008', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00008", "item": {"site": "seoul", "visit": "month1", "status": null, "instrument": "sf36v2", "completedAt": null, "enteredLate": false, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00009', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00009", "item": {"site": "seoul", "visit": "month1", "status": null, "instrument": "vas", "completedAt": null, "enteredLate": false, "participant": "synthetic-1", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00000', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00000", "item": {"site": "seoul", "visit": "preop", "status": null, "instrument": "qor40", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00001', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00001", "item": {"site": "seoul", "visit": "preop", "status": null, "instrument": "sf36v2", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00002', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00002", "item": {"site": "seoul", "visit": "preop", "status": null, "instrument": "vas", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00003', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00003", "item": {"site": "seoul", "visit": "day3-am", "status": null, "instrument": "qor40", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00004', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00004", "item": {"site": "seoul", "visit": "day3-am", "status": null, "instrument": "vas", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00005', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00005", "item": {"site": "seoul", "visit": "day3-pm", "status": null, "instrument": "qor40", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00006', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00006", "item": {"site": "seoul", "visit": "day3-pm", "status": null, "instrument": "vas", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00007', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00007", "item": {"site": "seoul", "visit": "month1", "status": null, "instrument": "qor40", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00008', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00008", "item": {"site": "seoul", "visit": "month1", "status": null, "instrument": "sf36v2", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_form VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00009', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad/00009", "item": {"site": "seoul", "visit": "month1", "status": null, "instrument": "vas", "completedAt": null, "enteredLate": false, "participant": "synthetic-2", "straightLined": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_link VALUES ('564d35a66ca25f44a7b14c38be8e3a73b7a693f07292a5bfc76541537b3136d5', '{"id": "564d35a66ca25f44a7b14c38be8e3a73b7a693f07292a5bfc76541537b3136d5", "name": "link-d04f7adf92ba", "study": "study1", "visit": "month1", "revoked": true, "issuedAt": "2026-03-01T03:00:00.000012Z", "language": "en", "expiresAt": "2026-03-28T15:00:00Z", "instruments": ["vas"], "participantKey": "01a2982419777370b5f67038c7f6df28"}', '2026-12-21 10:27:13.592068+00', '01a29824-1e37-4e37-817d-e81ea8250742', 'QorTrial.Application.Links.ParticipantLink');
INSERT INTO public.mt_doc_login VALUES ('synthetic@ward.example', '{"id": "synthetic@ward.example", "account": "usr-379e1082c3c0", "subject": null, "failures": 1, "pendingIn": null, "lastSignIn": "2026-03-01T03:00:00Z", "totpSecret": null, "lockedUntil": null, "lastTotpStep": 0, "passwordHash": "AQAAAAIAAAPoAAAAENJ0/CZ3qqh143IbCeEze72NGWhrF7IH0NCOhKXZsoWFfLQjCFMQf+gosskyacAWjA==", "pendingTotpSecret": null}', '2026-12-21 10:27:14.136046+00', '01a29824-2066-460c-b0c1-5a973566d913', 'QorTrial.Application.Access.Login');
INSERT INTO public.mt_doc_participant VALUES ('study1/SYNTHETIC-3 01a298241c88771698ac4b3fd0846ec4', '{"id": "study1/SYNTHETIC-3 01a298241c88771698ac4b3fd0846ec4", "item": {"id": "synthetic-3", "site": "sydney", "fields": {"age": 15, "asa": 1, "willing": true, "readsKorean": true, "severeIllness": false, "substanceAbuse": false, "cognitiveImpairment": false, "electiveGeneralAnesthesia": true}, "locked": false, "status": "eligible", "isSigned": false, "enrolledOn": null, "screenedOn": "2026-02-11", "withdrawal": null, "consentVersion": null, "failedCriteria": [], "protocolVersion": 2}, "site": "sydney", "state": "eligible", "study": "study1"}', 'study1', 'sydney', 'eligible');
INSERT INTO public.mt_doc_participant VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28", "item": {"id": "synthetic-1", "site": "seoul", "fields": {"age": 50, "asa": 1, "height": 170.5, "willing": true, "readsKorean": true, "severeIllness": false, "substanceAbuse": false, "cognitiveImpairment": false, "electiveGeneralAnesthesia": true}, "locked": false, "status": "active", "isSigned": true, "enrolledOn": "2026-02-01", "screenedOn": "2026-02-01", "withdrawal": null, "consentVersion": 1, "failedCriteria": [], "protocolVersion": 1}, "site": "seoul", "state": "active", "study": "study1"}', 'study1', 'seoul', 'active');
INSERT INTO public.mt_doc_participant VALUES ('study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad', '{"id": "study1/SYNTHETIC-2 01a298241bc575ae98d6cc06fe71fbad", "item": {"id": "synthetic-2", "site": "seoul", "fields": {"age": 50, "asa": 1, "height": 160, "willing": true, "readsKorean": true, "severeIllness": false, "substanceAbuse": false, "cognitiveImpairment": false, "electiveGeneralAnesthesia": true}, "locked": false, "status": "active", "isSigned": false, "enrolledOn": "2026-02-01", "screenedOn": "2026-02-01", "withdrawal": null, "consentVersion": 1, "failedCriteria": [], "protocolVersion": 1}, "site": "seoul", "state": "active", "study": "study1"}', 'study1', 'seoul', 'active');
INSERT INTO public.mt_doc_participant_key VALUES ('study1/SYNTHETIC-1', '{"id": "study1/SYNTHETIC-1", "key": "01a2982419777370b5f67038c7f6df28"}', '2026-12-21 10:27:12.478928+00', '01a29824-19de-4169-9159-f937b9d786d7', 'QorTrial.Application.Participants.ParticipantKey');
INSERT INTO public.mt_doc_participant_key VALUES ('study1/SYNTHETIC-2', '{"id": "study1/SYNTHETIC-2", "key": "01a298241bc575ae98d6cc06fe71fbad"}', '2026-12-21 10:27:12.999603+00', '01a29824-1be7-49b5-aabf-a1cdc43f3f16', 'QorTrial.Application.Participants.ParticipantKey');
INSERT INTO public.mt_doc_participant_key VALUES ('study1/SYNTHETIC-3', '{"id": "study1/SYNTHETIC-3", "key": "01a298241c88771698ac4b3fd0846ec4"}', '2026-12-21 10:27:13.190621+00', '01a29824-1ca3-4d40-bc8a-4dfb66882f22', 'QorTrial.Application.Participants.ParticipantKey');
INSERT INTO public.mt_doc_query VALUES ('study1/2026-03-01T03:00:00.000013Z/01a2982419777370b5f67038c7f6df28-q1', '{"id": "study1/2026-03-01T03:00:00.000013Z/01a2982419777370b5f67038c7f6df28-q1", "item": {"id": "01a2982419777370b5f67038c7f6df28-q1", "item": "q1", "site": "seoul", "field": null, "state": "closed", "visit": "preop", "messages": [{"at": "2026-03-01T03:00:00.000013Z", "text": "The paper says 4", "state": "open"}, {"at": "2026-03-01T03:00:00.000014Z", "text": "It says 5", "state": "answered"}, {"at": "2026-03-01T03:00:00.000015Z", "text": "Please look again", "state": "open"}, {"at": "2026-03-01T03:00:00.000016Z", "text": "Seen", "state": "closed"}], "instrument": "qor40", "participant": "synthetic-1"}, "site": "seoul", "state": "closed", "study": "study1"}', 'study1', 'seoul', 'closed');
INSERT INTO public.mt_doc_score VALUES ('study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00000', '{"id": "study1/SYNTHETIC-1 01a2982419777370b5f67038c7f6df28/00000", "item": {"site": "seoul", "visit": "preop", "scores": {"pain": 21, "total": 122, "comfort": 38, "support": 21, "emotions": 27, "independence": 15}, "status": "onTime", "instrument": "qor40", "scoreNotes": {}, "submission": "01a2982419777370b5f67038c7f6df28-s1", "completedAt": "2026-02-19T01:00:00Z", "participant": "synthetic-1", "timeUnverified": false}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_seal VALUES ('study1/0000000000000000080', '{"id": "study1/0000000000000000080", "seal": {"root": "39000d7b405780d46657b19f1f35d34f8b9d3a2dc487162a18f66178765dde67", "count": 66, "study": "study1", "format": "qortrial-seal-1", "locator": "Fu7i1b2WOH4dATGz4FzPIgt6dkkRByiiF/dI0/RFM8US+4UQkFEzwAPjwG3vC9v5DvPyxMKAYcENPlxeU8b23wF8NaPCZlfUEx+Lzve8pxYX8/7brOgG/g99CvmLuBpdHT4qIv0gtfsagYT1FSQd3gEdxv6tJ6KrCes1xQPnNKYIHp69V9GVLx//ZKvOOz4vHyx759FzfiIcF46c9HRPThMCpWJj6ZDpDMOw2vWzfj4f3XnkrWLrkwM2tNHvJ2HdBNjEglOthJEY0vN+XPopgwt+6AnQQUJNFRGpukrIoJEbEAoT+y4McQFj6tg5s19ZGn3C0qWM8aIRZnyyTgw3QgvRdro1HkYBEsjLU1JGnowV2CGrvEeg2hsYAFt1l150H6j+HmiupEAO17Lvpq+kGRSLCtRo9vVhEeQBsBkDXSQAqzpyYCfPnAJZjIDTfqBiAzbTurtVn8Qb9Egz1lzFaRbDCzj5bdiFB1MsiZPLgjQWL1hDQUIm3QaHR/TRizguGIAI8Rg/ZZsF2j2Jz0XefxAGndwQWUd9Bfa2Wk0YdqYGTQU+Wv1+kBBg2El46SOHG84qdMb8w1UO7w6XoWESpw/8EOw2JBn2BR6dOt6/ckAUNHkwV3N4iwDO7IhObp9kAcCQei6jwNUJ4MpNPe7M4B2act7bRm1IHHRkw8uLsW0Nwi6wxBKdnhY0RkkFLS8xBKusU48sQ4QJTgHqU5xXFhBh54FZknnhCsb3BZHp5vccegHKu7ATCBfvZfB1Ks0uEAEvCcjC4XgDtgw3Pcjt9gotZK2Y+nFAB2QyZVh0BmUbbYUund1lqwrHqqiKVNldASAk+df8tcUWta4LN9nJohFLwYSaT7+PCtUZOx769N8T5zd6xrTXjQFMug2cKqrIE66ICGuaaBAOxmCATWAplg/yHiJDz57rFB8+hgt1YHgZbRxJqYRtFREf0lk/l/V+EgbIZXKKZ9YBmiT8F4MuxROJNjYFHnDhGIVGytYAjH4EuP9hR/zLtA0KmHMNRvyMCbopJh7z5uUAmMYG6HJ82hosFGmHdl5CFlCTdH8WqbYYAPChEBXr6xHMlboXKZxUHNG7A7QmiBwZmNliu1suqRmAIOBE2j4zDzUuZrAMt5QEyWlKOI4I+BfddzXSfw9aBnrcx9i+MNsAA+LfP9WDzwrWHDTqNi6IGGrZIf77h+oS7VJucgMtBQzUvs1QitLgDsWP1896gQMLP6i11mqJHxIQ7SgNHFjhEageVqltPtEOXSGT66Mnbh6ywb7mgs5HGxvwRvf7g/oDDQQA4y7iaR9iPDjutLTjE8w7xX/iG0sUun4kZP/kvwPJU/xcj2wdC70qBrApzhoOqG2Mam5y1ADpDSEWDKnKHPeA/D6QnYEW7uLVvZY4fh0rLuNNdU2hBvaOSgD1ASYBHp3HzRUXFAVUl0li9fcID5gKRIwCKlQQs+xJDK1FFAhEVNyZQVnECzgM44SwRPAbqOqGxXiVrARwTmNhLQ/cEYMp6tmkZZwVLfT+6HQ9KAdoWp5a99kRFnPQBtmNbasH7NH2OBqmDBuJAHyaDNQ6Ewe7R/vYmxsL1aMPO4tZhw5lIkytfF3rBQYFXs4Oa8gN5D3B8CDzvROuiVACbO2MBHXatsaSGxoP4/Qay2bw8h6Ip1yPWyhZAWVtmzvpC8YUjWDih+APpgYizec9zqc3CVD5OXUHl7IIQjhmHJm3eRgAjMDpCuKFBF98pJlAO5wB6hYijWysYQ==", "sealedAt": "2026-03-01T03:00:00.000000Z", "sequence": 80, "publicKey": "MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEqr/y/Yi17FqUdrfeVOJ69HCI0ebtV5mRuNUt00xZjkj3s397EAm+KpmY1mTyw01vgbq+d7/P+C7gay5dgM8Vzg==", "signature": "7fXgektvEDVsWOcTNovZSvuxamSwHQTa7Ye62Uw8YJ5onkRt5U2TxwWnIr1dZchpWgdbPbqQEwpiveMfCndWRQ==", "checkpoints": [{"root": "82691284fdea958cefbb3fc58afe528d572e4144927d146c694b9b2a012d6411", "count": 9, "sequence": 12}, {"root": "0219e4a6dc4a8425a468fa7815b87835474d9557d75eea290442cc8f210ea411", "count": 18, "sequence": 21}, {"root": "8c1dd1b25616da9482b10846c7d160ee52c328bac1df8c257f3902474a50514a", "count": 27, "sequence": 30}, {"root": "7c3858de6441707a52c3ba18992be2d907857293b1391992cc6bd508893627ce", "count": 36, "sequence": 39}, {"root": "e5c08896ff2490b5501c1e1b443fbc2a3e3459778eae0da20fce3bb3fa101e9a", "count": 45, "sequence": 48}, {"root": "dc7e31bf1c16a8e7512c7da80b137a4ec9703a1a98d626ea89d7f2e56df8fd9a", "count": 54, "sequence": 58}, {"root": "7969969798c913564c85a8c066c1682b07e8b859fec75da9ce3ec2aa5c8ee748", "count": 63, "sequence": 77}]}}', '2026-12-21 10:27:14.669971+00', '01a29824-226d-4977-a5ca-261b774aa49f', 'QorTrial.Application.Audit.Sealing.StoredSeal');
INSERT INTO public.mt_doc_seal VALUES ('study1/0000000000000000082', '{"id": "study1/0000000000000000082", "seal": {"root": "8e858a35aa591b6495aa0ff67c5fb123b9bf0f3f553af5893045b771c96fc1d3", "count": 68, "study": "study1", "format": "qortrial-seal-1", "locator": "BySeAKrIz6gJpM/v9nKt3AWWFsz2XgXHCm8J2fcnXBUUcM3QHps5OAqDBG64c3bBEWLFS0L2CpwJnAuYnKOb7hHQog86LGxPAjQ+Bc4pNX8DvHt8osdHAAkskq7MVwiyAFAKX+gH0nsCtE8YCseukBOojrp0C2n8AofjS3kvBqAfLvVrwsLknB5YaysEeu61C/KllLMiFq8ceYcjJi19XgP+m1yo3/poD09FfsgLjl8ViSbiWjgbwgYPV++KEpVTFJpSrcQzLbMIWGMJl7esnwGaSqLLDXvjFHlmx/Hdq8UHmUSqVuYgxAs9LFuf66UiH2BoZQ1iHyEG8CW4SsWOOgIMRQAmKjiwDJbEhMwvvdMCQfmEU7gSbgBxCZbfwjQ1FTetad6R+5UIn8hzKxJrLQ7wqbkPa+QbF1n/BUqmPZgaNv9KNQLoShcRFYuHG9GYB7ntunvljl0ZjD5jTZrVEx0MPd/PlVBsFz0RQCa6c6gA98vig2D3lAG43WuvtXu4BEpZnwmlS5cbM7Y6Xpr+/QDdNUYtxARPEzvKBDlpmaMZpAtAl0/RsRaRfQCQNj8ABO0lB40kY6ADlwOxPglTjREr7CHFKKTVGOH90mlAGAkd9YYU44H5JhOaBkX93Rk+BlFyhxG2mZQYnt0QMplFQwmXcqUk1YVbHwh51LLAgJYH53HTeBP4ChXjdNLp4un+Fm5zvePGMrAJLYTuPpcF7AwYbjj1UFokGumCRx/DhVgcxWTBSNtkQQeuXhn/kEa0EquQojl96FgNb4p+SBNlJRKwpsxR6/J1BEj8zBoxAf8DkOOBj0dAqRFBW2mng2mOGvZr8+AuxlUI2OzXTaE5RAQ/Ok3VWgZcBWe2TqYXuz0OTWXr/WY9FgBs53vmi6JxFgp/5MC7wK8eenpEucH40hl5s5qK6UM3Fq7f108WLZkbHMhjAZ5FkxFy+A+2Aql7BxiiAwnoC3UerzxHG7CCXA7W8Dhye4ApDcxeBBg+a+wKWLXc/OuYRhNDPZ6YBFJUFf6+QxnJ3MkGllPE+lJpKR84iorlxBUzALg9R8bRBroasSRm/2qoHxJpYQZ43DE4AQfnKmRgVfYEBFJGJM474xZoleQtXN4nHtEzndArdosN9Lv9HweaZhBzzt80L/dtCC0IAU5CtWMHxv/Mc1CvfBtsDnGpbGvmA5+TjgzRZkQDGRkiM+uBmxqne8LQlcPZDCp8S1iPYN4c15yyAtTp6wFSeR21P/02D+v3CFgbZX8A7s8Rt8gwaRUoBtG/r/jAAB+hbKbamXMFzKv4hWGeRQWgCzIdB0qFHJMNf7YpTLsbrgqhGaYu+hpuVg8fT/zTG9qAca5T/gYMJqjrVyBSAg8ctptovl3eErwFBcbF0RIHJJ4AqsjPqBwVblUNVp6rG2tz3Nu2/OkT3NHURDZ6VB/wooz8g1i6HnFwyYQrkO0Tdr4AS1M6cQtK9CeSo6+XFWcOObS6SMgKhtB1Dl8FmR4ElhrAD9/+D5Rq+9Fw+ioDRv4C80dDcxf828E6G6TbEkoOmQ3aWv8WWmVuIvKGNQjqt2GbEnkhGoowp/QC2fkfuZxwV27XhAxn9fCMtAKJBJVJX4f+dlsWwMnbFFZmYAKBmXeF12j7AUx6TmlCv08cXxfPmt+TyAZGrDVH1G/oDO/aBAHmdvcKeV0uyi7awhOiLbjZ8v+0AXXovDjfRukfFgEEnYCzKRa7tMubsHGGDEBI7q1rRYYV4Lbh1jOaBg==", "sealedAt": "2026-03-01T03:00:00.000000Z", "sequence": 82, "publicKey": "MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEqr/y/Yi17FqUdrfeVOJ69HCI0ebtV5mRuNUt00xZjkj3s397EAm+KpmY1mTyw01vgbq+d7/P+C7gay5dgM8Vzg==", "signature": "Fjik88B+EDOkx7UygfPJ2NYyaM7fwgrRiGn7AkMukzgCcr8y39NjjZSh2TsQ7xn7rvTX9uSpCgprU4y8mfVbLA==", "checkpoints": [{"root": "82691284fdea958cefbb3fc58afe528d572e4144927d146c694b9b2a012d6411", "count": 9, "sequence": 12}, {"root": "0219e4a6dc4a8425a468fa7815b87835474d9557d75eea290442cc8f210ea411", "count": 18, "sequence": 21}, {"root": "8c1dd1b25616da9482b10846c7d160ee52c328bac1df8c257f3902474a50514a", "count": 27, "sequence": 30}, {"root": "7c3858de6441707a52c3ba18992be2d907857293b1391992cc6bd508893627ce", "count": 36, "sequence": 39}, {"root": "e5c08896ff2490b5501c1e1b443fbc2a3e3459778eae0da20fce3bb3fa101e9a", "count": 45, "sequence": 48}, {"root": "dc7e31bf1c16a8e7512c7da80b137a4ec9703a1a98d626ea89d7f2e56df8fd9a", "count": 54, "sequence": 58}, {"root": "7969969798c913564c85a8c066c1682b07e8b859fec75da9ce3ec2aa5c8ee748", "count": 63, "sequence": 77}]}}', '2026-12-21 10:27:14.716938+00', '01a29824-229c-49ca-bf75-ffcd8877ee47', 'QorTrial.Application.Audit.Sealing.StoredSeal');
INSERT INTO public.mt_doc_tally VALUES ('flow/study1/seoul', '{"id": "flow/study1/seoul", "counts": {"active": 2}}');
INSERT INTO public.mt_doc_tally VALUES ('enrollment/study1/seoul', '{"id": "enrollment/study1/seoul", "counts": {"2026-02-01": 2}}');
INSERT INTO public.mt_doc_tally VALUES ('deviations/study1/seoul', '{"id": "deviations/study1/seoul", "counts": {"Missed/Major/Open": 1, "Missed/Minor/Open": 2, "Manual/Minor/Resolved": 1}}');
INSERT INTO public.mt_doc_tally VALUES ('completion/study1/seoul', '{"id": "completion/study1/seoul", "counts": {"preop/vas/missed": 1, "day3-am/vas/missed": 1, "day3-pm/vas/missed": 1, "preop/qor40/onTime": 1, "preop/sf36v2/missed": 1, "day3-am/qor40/missed": 1, "day3-pm/qor40/missed": 1, "preop/vas/unscheduled": 1, "month1/vas/unscheduled": 2, "day3-am/vas/unscheduled": 1, "day3-pm/vas/unscheduled": 1, "preop/qor40/unscheduled": 1, "month1/qor40/unscheduled": 2, "preop/sf36v2/unscheduled": 1, "day3-am/qor40/unscheduled": 1, "day3-pm/qor40/unscheduled": 1, "month1/sf36v2/unscheduled": 2}}');
INSERT INTO public.mt_doc_tally VALUES ('risk/study1/seoul', '{"id": "risk/study1/seoul", "counts": {"dropout/0/1": 2, "completion/1/7": 1, "deviations/4/3": 1, "entryDelay/1/1": 1, "screenFailure/0/1": 1, "straightLining/0/1": 1}}');
INSERT INTO public.mt_doc_tally VALUES ('scores/study1/seoul', '{"id": "scores/study1/seoul", "counts": {"preop/qor40/pain/n": 1, "preop/qor40/total/n": 1, "preop/qor40/pain/sum": 21000000000000000, "preop/qor40/comfort/n": 1, "preop/qor40/support/n": 1, "preop/qor40/total/sum": 122000000000000000, "preop/qor40/emotions/n": 1, "preop/qor40/comfort/sum": 38000000000000000, "preop/qor40/support/sum": 21000000000000000, "preop/qor40/emotions/sum": 27000000000000000, "preop/qor40/pain/squares": "441000000000000000000000000000000", "preop/qor40/total/squares": "14884000000000000000000000000000000", "preop/qor40/independence/n": 1, "preop/qor40/comfort/squares": "1444000000000000000000000000000000", "preop/qor40/support/squares": "441000000000000000000000000000000", "preop/qor40/emotions/squares": "729000000000000000000000000000000", "preop/qor40/independence/sum": 15000000000000000, "preop/qor40/independence/squares": "225000000000000000000000000000000"}}');
INSERT INTO public.mt_doc_tally VALUES ('risk/study1/jeonju', '{"id": "risk/study1/jeonju", "counts": {"screenFailure/0/1": 1}}');
INSERT INTO public.mt_doc_tally VALUES ('flow/study1/sydney', '{"id": "flow/study1/sydney", "counts": {"eligible": 1}}');
INSERT INTO public.mt_doc_tally VALUES ('risk/study1/sydney', '{"id": "risk/study1/sydney", "counts": {"screenFailure/0/1": 1}}');
INSERT INTO public.mt_doc_work VALUES ('study1/2026-03-27T15:00:00.000000Z/01a2982419777370b5f67038c7f6df28/00007', '{"id": "study1/2026-03-27T15:00:00.000000Z/01a2982419777370b5f67038c7f6df28/00007", "item": {"kind": "form", "site": "seoul", "opens": "2026-03-12T15:00:00Z", "visit": "month1", "closes": "2026-03-27T15:00:00Z", "status": "upcoming", "planned": false, "milestone": null, "instrument": "qor40", "missedFrom": "2026-03-27T15:00:00Z", "participant": "synthetic-1"}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_work VALUES ('study1/2026-03-27T15:00:00.000000Z/01a2982419777370b5f67038c7f6df28/00008', '{"id": "study1/2026-03-27T15:00:00.000000Z/01a2982419777370b5f67038c7f6df28/00008", "item": {"kind": "form", "site": "seoul", "opens": "2026-03-12T15:00:00Z", "visit": "month1", "closes": "2026-03-27T15:00:00Z", "status": "upcoming", "planned": false, "milestone": null, "instrument": "sf36v2", "missedFrom": "2026-03-27T15:00:00Z", "participant": "synthetic-1"}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_doc_work VALUES ('study1/2026-03-27T15:00:00.000000Z/01a2982419777370b5f67038c7f6df28/00009', '{"id": "study1/2026-03-27T15:00:00.000000Z/01a2982419777370b5f67038c7f6df28/00009", "item": {"kind": "form", "site": "seoul", "opens": "2026-03-12T15:00:00Z", "visit": "month1", "closes": "2026-03-27T15:00:00Z", "status": "upcoming", "planned": false, "milestone": null, "instrument": "vas", "missedFrom": "2026-03-27T15:00:00Z", "participant": "synthetic-1"}, "site": "seoul", "state": null, "study": "study1"}', 'study1', 'seoul', NULL);
INSERT INTO public.mt_event_progression VALUES ('views:All', 82, '2026-12-21 10:27:14.792764+00', 'none', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.mt_event_progression VALUES ('HighWaterAllocationFence', 82, '2026-12-21 10:27:14.795123+00', 'none', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.mt_event_progression VALUES ('HighWaterMark', 82, '2026-12-21 10:27:14.796727+00', 'none', 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.mt_events VALUES (1, '23a87e40-c36b-4606-a893-829eb610ad9c', 'account/svc-first', 1, '{"name": "admin", "grants": [{"role": "admin", "site": null, "study": null}], "account": "svc-first"}', NULL, 'service_account_created', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.ServiceAccountCreated, QorTrial.Application', '{"hash": "b3b352287b8fcf6f746e9e0f0507b6285cfacd4c1289d3f5fcbaa786669b5aed", "actor": "system"}', false);
INSERT INTO public.mt_events VALUES (2, '58fa3d05-ced5-4bde-ab84-d923cb920748', 'study/study1', 1, '{"study": "study1", "reason": null, "source": "# The validation study of the Korean QoR-40 (Lee et al. 2018), set up for several sites.\n# The paper had one site and gives no tolerances: sites, hours and windows are our choice.\nid: study1\ntitle: Validation of the Korean QoR-40\ntargetEnrollment: 200\n\nsites:\n  - { id: jeonju, name: Jeonju, timeZone: Asia/Seoul, country: KOR, language: ko }\n  - { id: seoul, name: Seoul, timeZone: Asia/Seoul, country: KOR, language: ko }\n  - { id: los-angeles, name: Los Angeles, timeZone: America/Los_Angeles, country: USA, language: ko }\n  - { id: sydney, name: Sydney, timeZone: Australia/Sydney, country: AUS, language: ko }\n\nfields:\n  age: { type: integer, min: 0, max: 120, unit: years }\n  sex: { type: choice, options: [female, male] }\n  asa: { type: integer, min: 1, max: 6 }\n  electiveGeneralAnesthesia: { type: boolean }\n  readsKorean: { type: boolean }\n  cognitiveImpairment: { type: boolean }\n  severeIllness: { type: boolean }\n  substanceAbuse: { type: boolean }\n  willing: { type: boolean }\n  height: { type: number, min: 50, max: 250, unit: cm }\n  weight: { type: number, min: 20, max: 400, unit: kg }\n  education: { type: choice, options: [primary, secondary, high-school, college] }\n  maritalStatus: { type: choice, options: [married, divorced-or-widowed, single] }\n  surgeryType: { type: choice, options: [general, orthopedic, gynecologic, ent, other] }\n  # Known only after surgery, so recorded later.\n  anesthesiaTime: { type: integer, min: 0, unit: min }\n  surgeryTime: { type: integer, min: 0, unit: min }\n  recoveryRoomStay: { type: integer, min: 0, unit: min }\n  hospitalStay: { type: integer, min: 0, unit: days }\n\neligibility:\n  - { id: age, text: Aged 18 to 80, field: age, min: 18, max: 80 }\n  - { id: asa, text: ASA status I or II, field: asa, max: 2 }\n  - { id: surgery, text: Elective surgery under general anesthesia, field: electiveGeneralAnesthesia, equals: true }\n  - { id: language, text: Reads and writes Korean, field: readsKorean, equals: true }\n  - { id: cognition, text: No cognitive impairment, field: cognitiveImpairment, equals: false }\n  - { id: illness, text: No severe underlying illness, field: severeIllness, equals: false }\n  - { id: substances, text: No history of substance abuse, field: substanceAbuse, equals: false }\n  - { id: willing, text: Willing to take part, field: willing, equals: true }\n\nmilestones: [surgery, discharge]\n\nvisits:\n  - id: preop\n    anchor: surgery\n    day: -1\n    instruments: [qor40, sf36v2, vas]\n  - id: day3-am\n    anchor: surgery\n    day: 3\n    from: \"06:00\"\n    until: \"12:00\"\n    severity: major\n    instruments: [qor40, vas]\n  - id: day3-pm\n    anchor: surgery\n    day: 3\n    from: \"12:00\"\n    until: \"20:00\"\n    after: { visit: day3-am, hours: 2 }\n    instruments: [qor40, vas]\n  - id: month1\n    anchor: surgery\n    months: 1\n    window: { early: 7, late: 7 }\n    instruments: [qor40, sf36v2, vas]\n\nwithdrawalReasons:\n  - { id: surgery-cancelled, text: Operation cancelled }\n  - { id: regional-anesthesia, text: Regional anesthesia used instead }\n  - { id: early-discharge, text: Discharged within three days }\n  - { id: lost, text: Lost to follow-up }\n  - { id: consent-withdrawn, text: Consent withdrawn, final: true }\n", "version": 1, "definitions": {"vas": "id: vas\ntitle: Visual analogue scale for pain\ncitation: A 100 mm line, measured from the end that stands for no pain.\nlicence: The method is free to use.\n\nitems:\n  - { id: q1, label: Pain intensity, range: [0, 100] }\n\nscales:\n  - { id: pain, label: Pain (mm), better: lower, sum: [q1] }\n", "qor40": "id: qor40\ntitle: Quality of Recovery, 40 items (QoR-40)\ncitation: Myles et al. 2000. Important difference from Myles et al. 2016.\nlicence: The wording belongs to its authors. Ask them for the terms of use.\n\n# No official rule for blanks was found, so prorating is the study''s choice.\nsettings:\n  missing:\n    default: strict\n    choices:\n      strict: { allow: 0 }\n      prorate: { allow: 50%, then: prorate }\nblanks: { setting: missing }\n\n# A code is the number printed on the form, where 5 is always best: items 19 to 40 are already reversed.\n\nitems:\n  - { id: q1, label: Breathing ease, codes: 1..5 }\n  - { id: q2, label: Sleep quality, codes: 1..5 }\n  - { id: q3, label: Food enjoyment, codes: 1..5 }\n  - { id: q4, label: Restedness level, codes: 1..5 }\n  - { id: q5, label: Overall wellness, codes: 1..5 }\n  - { id: q6, label: Perceived control, codes: 1..5 }\n  - { id: q7, label: Comfort level, codes: 1..5 }\n  - { id: q8, label: Speech ability, codes: 1..5 }\n  - { id: q9, label: Personal hygiene, codes: 1..5 }\n  - { id: q10, label: Personal grooming, codes: 1..5 }\n  - { id: q11, label: Writing ability, codes: 1..5 }\n  - { id: q12, label: Everyday roles, codes: 1..5 }\n  - { id: q13, label: Staff communication, codes: 1..5 }\n  - { id: q14, label: Family communication, codes: 1..5 }\n  - { id: q15, label: Doctor support, codes: 1..5 }\n  - { id: q16, label: Nurse support, codes: 1..5 }\n  - { id: q17, label: Family support, codes: 1..5 }\n  - { id: q18, label: Following guidance, codes: 1..5 }\n  - { id: q19, label: Nausea frequency, codes: 1..5 }\n  - { id: q20, label: Vomiting frequency, codes: 1..5 }\n  - { id: q21, label: Retching frequency, codes: 1..5 }\n  - { id: q22, label: Restlessness frequency, codes: 1..5 }\n  - { id: q23, label: Tremor frequency, codes: 1..5 }\n  - { id: q24, label: Shivering frequency, codes: 1..5 }\n  - { id: q25, label: Cold sensation, codes: 1..5 }\n  - { id: q26, label: Dizziness frequency, codes: 1..5 }\n  - { id: q27, label: Nightmare frequency, codes: 1..5 }\n  - { id: q28, label: Anxiety frequency, codes: 1..5 }\n  - { id: q29, label: Anger frequency, codes: 1..5 }\n  - { id: q30, label: Low mood, codes: 1..5 }\n  - { id: q31, label: Loneliness frequency, codes: 1..5 }\n  - { id: q32, label: Sleep onset, codes: 1..5 }\n  - { id: q33, label: Confusion frequency, codes: 1..5 }\n  - { id: q34, label: Medium-intensity pain, codes: 1..5 }\n  - { id: q35, label: High-intensity pain, codes: 1..5 }\n  - { id: q36, label: Head pain, codes: 1..5 }\n  - { id: q37, label: Muscular pain, codes: 1..5 }\n  - { id: q38, label: Back pain, codes: 1..5 }\n  - { id: q39, label: Throat pain, codes: 1..5 }\n  - { id: q40, label: Mouth pain, codes: 1..5 }\n\nscales:\n  - id: total\n    label: Total\n    better: higher\n    importantDifference: 6.3\n    composite:\n      terms: [{ scale: comfort }, { scale: emotions }, { scale: independence }, { scale: support }, { scale: pain }]\n  - { id: comfort, label: Physical comfort, better: higher, sum: [q1..q4, q19..q26] }\n  - { id: emotions, label: Emotional state, better: higher, sum: [q5..q7, q27..q32] }\n  - { id: independence, label: Physical independence, better: higher, sum: [q8..q12] }\n  - { id: support, label: Psychological support, better: higher, sum: [q13..q18, q33] }\n  - { id: pain, label: Pain, better: higher, sum: [q34..q40] }\n", "sf36v2": "id: sf36v2\ntitle: SF-36 Health Survey, version 2\ncitation: Ware et al. 2000. Summary scores use the 1998 norms of the United States.\nlicence: Use needs a licence from its owner.\nnotice: >-\n  Using the SF-36 version 2 needs a licence from its owner. These scores use the 1998 norms of the\n  United States and are not checked against the owner''s software, which may use newer norms.\n\nblanks: { allow: 50% }\n\n# A code is the option''s position, from 1. Item 2 is in no scale.\nresponses:\n  rising3: { codes: 1..3, values: [0, 50, 100] }\n  rising5: { codes: 1..5, values: [0, 25, 50, 75, 100] }\n  falling5: { codes: 1..5, values: [100, 75, 50, 25, 0] }\n\nitems:\n  - { id: q1, label: Overall health, codes: 1..5, values: [100, 85, 60, 25, 0] }\n  - { id: q2, label: Health change, response: falling5 }\n  - { id: q3, label: Hard exertion, response: rising3 }\n  - { id: q4, label: Medium exertion, response: rising3 }\n  - { id: q5, label: Carrying shopping, response: rising3 }\n  - { id: q6, label: Many stairs, response: rising3 }\n  - { id: q7, label: Few stairs, response: rising3 }\n  - { id: q8, label: Body flexibility, response: rising3 }\n  - { id: q9, label: Long walk, response: rising3 }\n  - { id: q10, label: Medium walk, response: rising3 }\n  - { id: q11, label: Short walk, response: rising3 }\n  - { id: q12, label: Self-care, response: rising3 }\n  - { id: q13, label: Physical role time, response: rising5 }\n  - { id: q14, label: Physical role output, response: rising5 }\n  - { id: q15, label: Physical role type, response: rising5 }\n  - { id: q16, label: Physical role effort, response: rising5 }\n  - { id: q17, label: Emotional role time, response: rising5 }\n  - { id: q18, label: Emotional role output, response: rising5 }\n  - { id: q19, label: Emotional role care, response: rising5 }\n  - { id: q20, label: Social limitation extent, response: falling5 }\n  - { id: q21, label: Pain intensity, codes: 1..6, values: [100, 88, 64, 42, 24, 0] }\n  - id: q22\n    label: Pain interference\n    codes: 1..5\n    values: [80, 60, 40, 20, 0]\n    when:\n      - { item: q21, is: 1, values: [100, 60, 40, 20, 0] }\n      - { item: q21, is: blank, values: [100, 75, 50, 25, 0] }\n  - { id: q23, label: Liveliness frequency, response: falling5 }\n  - { id: q24, label: Nervousness frequency, response: rising5 }\n  - { id: q25, label: Deep gloom, response: rising5 }\n  - { id: q26, label: Calmness frequency, response: falling5 }\n  - { id: q27, label: Energy frequency, response: falling5 }\n  - { id: q28, label: Low mood, response: rising5 }\n  - { id: q29, label: Exhaustion frequency, response: rising5 }\n  - { id: q30, label: Happiness frequency, response: falling5 }\n  - { id: q31, label: Tiredness frequency, response: rising5 }\n  - { id: q32, label: Social limitation time, response: rising5 }\n  - { id: q33, label: Illness proneness, response: rising5 }\n  - { id: q34, label: Comparative health, response: falling5 }\n  - { id: q35, label: Health outlook, response: rising5 }\n  - { id: q36, label: Health appraisal, response: falling5 }\n\nscales:\n  - { id: pf, label: Physical functioning, better: higher, mean: [q3..q12] }\n  - { id: rp, label: Role physical, better: higher, mean: [q13..q16] }\n  - { id: bp, label: Bodily pain, better: higher, mean: [q21, q22] }\n  - { id: gh, label: General health, better: higher, mean: [q1, q33..q36] }\n  - { id: vt, label: Vitality, better: higher, mean: [q23, q27, q29, q31] }\n  - { id: sf, label: Social functioning, better: higher, mean: [q20, q32] }\n  - { id: re, label: Role emotional, better: higher, mean: [q17..q19] }\n  - { id: mh, label: Mental health, better: higher, mean: [q24..q26, q28, q30] }\n  - id: pcs\n    label: Physical component summary\n    better: higher\n    composite:\n      constant: 50\n      factor: 10\n      terms:\n        - { scale: pf, mean: 83.29094, sd: 23.75883, weight: 0.42402 }\n        - { scale: rp, mean: 82.50964, sd: 25.52028, weight: 0.35119 }\n        - { scale: bp, mean: 71.32527, sd: 23.66224, weight: 0.31754 }\n        - { scale: gh, mean: 70.84570, sd: 20.97821, weight: 0.24954 }\n        - { scale: vt, mean: 58.31411, sd: 20.01923, weight: 0.02877 }\n        - { scale: sf, mean: 84.30250, sd: 22.91921, weight: -0.00753 }\n        - { scale: re, mean: 87.39733, sd: 21.43778, weight: -0.19206 }\n        - { scale: mh, mean: 74.98685, sd: 17.75604, weight: -0.22069 }\n  - id: mcs\n    label: Mental component summary\n    better: higher\n    composite:\n      constant: 50\n      factor: 10\n      terms:\n        - { scale: pf, mean: 83.29094, sd: 23.75883, weight: -0.22999 }\n        - { scale: rp, mean: 82.50964, sd: 25.52028, weight: -0.12329 }\n        - { scale: bp, mean: 71.32527, sd: 23.66224, weight: -0.09731 }\n        - { scale: gh, mean: 70.84570, sd: 20.97821, weight: -0.01571 }\n        - { scale: vt, mean: 58.31411, sd: 20.01923, weight: 0.23534 }\n        - { scale: sf, mean: 84.30250, sd: 22.91921, weight: 0.26876 }\n        - { scale: re, mean: 87.39733, sd: 21.43778, weight: 0.43407 }\n        - { scale: mh, mean: 74.98685, sd: 17.75604, weight: 0.48581 }\n"}}', NULL, 'protocol_published', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Domain.Studies.ProtocolPublished, QorTrial.Domain', '{"hash": "2b7962944aebaffb2a6745ff643e183e51bf90d7c3c5c7247fe6d12a7084fed0", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (3, 'dcc3c0d9-3118-4745-bfa7-34f3a8d16c32', 'account/svc-6f65127df791', 1, '{"name": "manager", "grants": [{"role": "manager", "site": null, "study": "study1"}], "account": "svc-6f65127df791"}', NULL, 'service_account_created', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.ServiceAccountCreated, QorTrial.Application', '{"hash": "728fa5f2a010dafa0f27379931d5d1296226cd7cd8db0c8d94c69b1da3b219da", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (4, 'ed845443-d8c0-49ff-b694-28c2e006a20d', 'study/study1/access', 1, '{"name": "manager", "reason": null, "account": "svc-6f65127df791", "granted": [{"role": "manager", "site": null, "study": "study1"}], "withdrawn": [], "invitation": null}', NULL, 'grants_changed', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.GrantsChanged, QorTrial.Application', '{"hash": "77de763c23b1d75ced1cd85f87bb59a7dd0b85df1c22df5cefaafbb35cca254b", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (5, '7e9f428c-69d2-47ea-8ea8-376aec8ec3bd', 'account/svc-first', 2, '{"name": "admin", "reason": null, "account": "svc-first", "granted": [{"role": "manager", "site": null, "study": "study1"}], "withdrawn": [], "invitation": null}', NULL, 'grants_changed', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Application.Access.GrantsChanged, QorTrial.Application', '{"hash": "9041e51955257889150eab665ce75cd7e9f1566c5961fe8ead1cbc454f7b23eb", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (6, '1811f154-b194-44f0-8c35-e4d64c9ce82e', 'study/study1/access', 2, '{"name": "admin", "reason": null, "account": "svc-first", "granted": [{"role": "manager", "site": null, "study": "study1"}], "withdrawn": [], "invitation": null}', NULL, 'grants_changed', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Application.Access.GrantsChanged, QorTrial.Application', '{"hash": "12516604decb0eefc75deef9a8f131fff550bc9fd4b7a8d919055be20683dc72", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (7, '65bce814-fa20-4706-94ed-ddced0290a2f', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 1, '{"site": "seoul", "fields": {"age": 50, "asa": 1, "willing": true, "readsKorean": true, "severeIllness": false, "substanceAbuse": false, "cognitiveImpairment": false, "electiveGeneralAnesthesia": true}, "screenedOn": "2026-02-01", "participant": "synthetic-1", "failedCriteria": [], "protocolVersion": 1}', NULL, 'participant_screened', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ParticipantScreened, QorTrial.Domain', '{"hash": "15fb14d2b9618fb3c1639a69adf8e150f01e438fe4fb53af9ddd0441be52a614", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (8, '776e669a-6771-4880-8d29-1d8ecaf1d39c', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 2, '{"consentedOn": "2026-02-01", "protocolVersion": 1}', NULL, 'consent_given', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ConsentGiven, QorTrial.Domain', '{"hash": "bdea5e7329d8f578dc11a655f0815a97733c912721b26cf2864d78b44c7c8369", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (9, '5d615780-d23f-48eb-b987-cc07aa38595a', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 3, '{"enrolledOn": "2026-02-01"}', NULL, 'participant_enrolled', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ParticipantEnrolled, QorTrial.Domain', '{"hash": "0e83e30bf781859d8f6b2a26b6a3d416f0bd5f807c1905662a7facf37e892ab9", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (10, 'b8d13277-6b73-4dbd-9dc9-33a3d284726f', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 4, '{"old": null, "date": "2026-02-20", "reason": null, "planned": false, "milestone": "surgery"}', NULL, 'milestone_set', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.MilestoneSet, QorTrial.Domain', '{"hash": "0902888e75382b72c37d854b92f1a5cc132d2090d3b0b9686277950e3b6c2e2e", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (11, '45e5c5ab-b0e4-4628-9c92-e7d93b472d2d', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 5, '{"finding": {"kind": "missed", "site": "seoul", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "severity": "minor", "instruments": ["qor40", "sf36v2", "vas"], "protocolVersion": 1}, "deviation": "01a2982419777370b5f67038c7f6df28-d1", "occurredOn": null, "description": null}', NULL, 'deviation_raised', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationRaised, QorTrial.Domain', '{"hash": "960f58534be40d4b7b2148809e628da8ba02a79046a1fed59bbbafbaf879932e", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (12, '363c04d7-25be-4af4-95a0-55d739f84fcc', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 6, '{"finding": {"kind": "missed", "site": "seoul", "visit": "day3-am", "window": {"opens": "2026-02-22T21:00:00Z", "closes": "2026-02-23T03:00:00Z", "target": "2026-02-23", "lastDay": "2026-02-23", "firstDay": "2026-02-23"}, "severity": "major", "instruments": ["qor40", "vas"], "protocolVersion": 1}, "deviation": "01a2982419777370b5f67038c7f6df28-d2", "occurredOn": null, "description": null}', NULL, 'deviation_raised', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationRaised, QorTrial.Domain', '{"hash": "ea2b9960b8b40ccabb36d1b8a881fd7f49becb5a181ea49d4b6fbc392fb2c5be", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (13, 'dd3dcd08-c0d6-4ff8-a348-f5713be8fb6d', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 7, '{"finding": {"kind": "missed", "site": "seoul", "visit": "day3-pm", "window": {"opens": "2026-02-23T03:00:00Z", "closes": "2026-02-23T11:00:00Z", "target": "2026-02-23", "lastDay": "2026-02-23", "firstDay": "2026-02-23"}, "severity": "minor", "instruments": ["qor40", "vas"], "protocolVersion": 1}, "deviation": "01a2982419777370b5f67038c7f6df28-d3", "occurredOn": null, "description": null}', NULL, 'deviation_raised', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationRaised, QorTrial.Domain', '{"hash": "b013a1d93abc88500b5d7fd9300477758f1a7c2f36951c9bd8270de3024a9f60", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (14, 'ed25a48e-3dda-4794-8299-3ca0115e2bf0', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 8, '{"fields": {"height": {"new": 170.5, "old": null}}, "reason": null, "failedCriteria": []}', NULL, 'fields_recorded', '2026-03-01 03:00:00.000003+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.FieldsRecorded, QorTrial.Domain', '{"hash": "b53512be1cdf2e5a1bfeb32d4adf5aee044ab3233a79066da025969dfa94e591", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (22, '83a9c855-398e-468a-bc18-2cab7eea27ff', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 16, '{"visit": "month1", "reason": "Abroad", "instruments": ["qor40", "sf36v2", "vas"]}', NULL, 'visit_marked_missed', '2026-03-01 03:00:00.000008+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.VisitMarkedMissed, QorTrial.Domain', '{"hash": "b77cbccea8c1437bd80eb1dd2ac38afddc6e184cece2b2071228d4d908ad3b98", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "87fa8343e09ae94788cea360e5c9e88b"}}', false);
INSERT INTO public.mt_events VALUES (15, '72640223-60f7-44c6-8051-b0e28f88ef3e', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 9, '{"site": "seoul", "visit": "preop", "scores": {"pain": 21, "total": 120, "comfort": 36, "support": 21, "emotions": 27, "independence": 15}, "answers": {"q1": 3, "q2": 3, "q3": 3, "q4": 3, "q5": 3, "q6": 3, "q7": 3, "q8": 3, "q9": 3, "q10": 3, "q11": 3, "q12": 3, "q13": 3, "q14": 3, "q15": 3, "q16": 3, "q17": 3, "q18": 3, "q19": 3, "q20": 3, "q21": 3, "q22": 3, "q23": 3, "q24": 3, "q25": 3, "q26": 3, "q27": 3, "q28": 3, "q29": 3, "q30": 3, "q31": 3, "q32": 3, "q33": 3, "q34": 3, "q35": 3, "q36": 3, "q37": 3, "q38": 3, "q39": 3, "q40": 3}, "wording": null, "completed": {"at": "2026-02-19T01:00:00Z", "on": "2026-02-19"}, "definition": "69c1e0046cabeb47", "instrument": "qor40", "scoreNotes": {}, "submission": "01a2982419777370b5f67038c7f6df28-s1", "supersedes": null, "repeatReason": null, "protocolVersion": 1, "secondsToComplete": null}', NULL, 'form_submitted', '2026-03-01 03:00:00.000004+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.FormSubmitted, QorTrial.Domain', '{"hash": "c0f79e4e9d1b9e19d4ba0e7532b094e534d9da9ce83dd26ae4b3197842ef632f", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (16, 'bee7093e-5ca7-4ae5-99df-12d82782c0ed', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 10, '{"finding": {"new": {"kind": "missed", "site": "seoul", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "severity": "minor", "instruments": ["sf36v2", "vas"], "protocolVersion": 1}, "old": {"kind": "missed", "site": "seoul", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "severity": "minor", "instruments": ["qor40", "sf36v2", "vas"], "protocolVersion": 1}}, "deviation": "01a2982419777370b5f67038c7f6df28-d1"}', NULL, 'deviation_changed', '2026-03-01 03:00:00.000004+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationChanged, QorTrial.Domain', '{"hash": "6181e7fddf3532095b4002ca86c30e1e318161b23ed4616d885ae07a4a946161", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (17, 'de6191f2-8c7f-4b50-8b70-d748b9a9d489', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 11, '{"site": "seoul", "visit": "preop", "scores": {"pain": 3}, "answers": {"q1": 3}, "wording": null, "completed": {"at": "2026-02-19T01:00:00Z", "on": "2026-02-19"}, "definition": "7751683f770f291f", "instrument": "vas", "scoreNotes": {}, "submission": "01a2982419777370b5f67038c7f6df28-s2", "supersedes": null, "repeatReason": null, "protocolVersion": 1, "secondsToComplete": null}', NULL, 'form_submitted', '2026-03-01 03:00:00.000005+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.FormSubmitted, QorTrial.Domain', '{"hash": "8e6553cd138071a85f700a42c1a20c9e1933b3323f3e46f07939dbaa0e68bab8", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (18, '3c00d290-8a66-406d-819c-3c09128e7a6e', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 12, '{"finding": {"new": {"kind": "missed", "site": "seoul", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "severity": "minor", "instruments": ["sf36v2"], "protocolVersion": 1}, "old": {"kind": "missed", "site": "seoul", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "severity": "minor", "instruments": ["sf36v2", "vas"], "protocolVersion": 1}}, "deviation": "01a2982419777370b5f67038c7f6df28-d1"}', NULL, 'deviation_changed', '2026-03-01 03:00:00.000005+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationChanged, QorTrial.Domain', '{"hash": "e613d27632f24cae7b7b7e663697a08e2e27e600e882595afdb1a0c9017abdae", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (19, 'd8d30ba0-c514-4ff9-99c5-669ffd1de5ce', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 13, '{"visit": "preop", "reason": "Synthetic: 오타\t\"\\.\"\nsecond line", "scores": {"new": {"pain": 21, "total": 122, "comfort": 38, "support": 21, "emotions": 27, "independence": 15}, "old": {"pain": 21, "total": 120, "comfort": 36, "support": 21, "emotions": 27, "independence": 15}}, "answers": {"q1": {"new": 5, "old": 3}}, "completed": null, "instrument": "qor40", "scoreNotes": {}, "submission": "01a2982419777370b5f67038c7f6df28-s1"}', NULL, 'form_corrected', '2026-03-01 03:00:00.000006+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.FormCorrected, QorTrial.Domain', '{"hash": "fcebc5b8166c9cbd9bb62b5197e8ea630cfd7933180dcbed39d6c37d266c1862", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "c6f0b624bb62936baf4b75e020a92469"}}', false);
INSERT INTO public.mt_events VALUES (20, 'c0406326-faea-4bd7-b575-7f88a86c045f', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 14, '{"visit": "preop", "reason": "Wrong person", "restores": null, "instrument": "vas", "submission": "01a2982419777370b5f67038c7f6df28-s2"}', NULL, 'form_voided', '2026-03-01 03:00:00.000007+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.FormVoided, QorTrial.Domain', '{"hash": "1c1bdd84a97518233389ea238af7c9b3b156e6d3240611485bd68ed57909502a", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "859f047e4b826df2a76d0e72b05f9a4a"}}', false);
INSERT INTO public.mt_events VALUES (21, 'dfa0142d-b0e1-4695-948d-9d42bb401639', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 15, '{"finding": {"new": {"kind": "missed", "site": "seoul", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "severity": "minor", "instruments": ["sf36v2", "vas"], "protocolVersion": 1}, "old": {"kind": "missed", "site": "seoul", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "severity": "minor", "instruments": ["sf36v2"], "protocolVersion": 1}}, "deviation": "01a2982419777370b5f67038c7f6df28-d1"}', NULL, 'deviation_changed', '2026-03-01 03:00:00.000007+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationChanged, QorTrial.Domain', '{"hash": "087fe4f90d44b96183f082149244381010975c60aaea330b7bfb435b30b5282b", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (34, '9df616ee-871c-4217-bc74-b6a5f8985da2', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 6, '{"date": "2026-02-12", "reason": "Rang back"}', NULL, 'participant_reinstated', '2026-03-01 03:00:00.000004+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ParticipantReinstated, QorTrial.Domain', '{"hash": "23f7a64c3c9ac40a3f20eedf53ff8073caf7aa525bb647add818846f57d9a770", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "4bfafeb153b56d8c2e016500c4b489b2"}}', false);
INSERT INTO public.mt_events VALUES (80, '8cf3b14d-29df-49b9-b712-13082ad44d00', 'study/study1/cuts', 1, '{"at": null, "name": "Interim", "note": null}', NULL, 'data_cut_made', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Past.DataCutMade, QorTrial.Application', '{"hash": "2f6ff8082c758d2d25bd03a1190f58a9a0f964485a9312684a879de5de494437", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (23, '31b7a689-fb24-4cc6-98c3-60ef16609167', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 17, '{"finding": {"kind": "missed", "site": "seoul", "visit": "month1", "window": {"opens": "2026-03-12T15:00:00Z", "closes": "2026-03-27T15:00:00Z", "target": "2026-03-20", "lastDay": "2026-03-27", "firstDay": "2026-03-13"}, "severity": "minor", "instruments": ["qor40", "sf36v2", "vas"], "protocolVersion": 1}, "deviation": "01a2982419777370b5f67038c7f6df28-d4", "occurredOn": null, "description": null}', NULL, 'deviation_raised', '2026-03-01 03:00:00.000008+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationRaised, QorTrial.Domain', '{"hash": "85be13014d5e4485a981f7706dd0c2d2130b993f015b4d25ebe0f882a126385d", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (24, 'cb2a24b8-34c9-49f9-8b84-0d41289fb74c', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 18, '{"visit": "month1", "reason": "Back in time", "instruments": ["qor40", "sf36v2", "vas"]}', NULL, 'missed_mark_reversed', '2026-03-01 03:00:00.000009+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.MissedMarkReversed, QorTrial.Domain', '{"hash": "515a80b0453fd83d6fbe07c469a046607256853653be4b9de1522d177650e1ec", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "f5caee18083b72c68a61f352f83fd560"}}', false);
INSERT INTO public.mt_events VALUES (25, '8075c754-cad7-4bc4-a108-e3635ed191cc', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 19, '{"reason": null, "finding": {"kind": "missed", "site": "seoul", "visit": "month1", "window": {"opens": "2026-03-12T15:00:00Z", "closes": "2026-03-27T15:00:00Z", "target": "2026-03-20", "lastDay": "2026-03-27", "firstDay": "2026-03-13"}, "severity": "minor", "instruments": ["qor40", "sf36v2", "vas"], "protocolVersion": 1}, "deviation": "01a2982419777370b5f67038c7f6df28-d4"}', NULL, 'deviation_retracted', '2026-03-01 03:00:00.000009+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationRetracted, QorTrial.Domain', '{"hash": "444d4c6f50cee1ae0c79b34ccb16e20705494d7c6ee26f363bd7f1e4f03bd886", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (26, '151ed888-5325-4d78-9c4e-d80a87a79c21', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 20, '{"finding": {"kind": "manual", "site": "seoul", "visit": "preop", "window": {"opens": "2026-02-18T15:00:00Z", "closes": "2026-02-19T15:00:00Z", "target": "2026-02-19", "lastDay": "2026-02-19", "firstDay": "2026-02-19"}, "severity": "minor", "instruments": [], "protocolVersion": 1}, "deviation": "01a2982419777370b5f67038c7f6df28-d5", "occurredOn": null, "description": "Filled in by a relative"}', NULL, 'deviation_raised', '2026-03-01 03:00:00.00001+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationRaised, QorTrial.Domain', '{"hash": "51f1c601d2b319220d386c5096b0434d7fc4394e29af3256c6a8374ea997c2cc", "actor": "manager (svc-6f65127df791)", "salts": {"/description": "7e98cc4289e753e83890f5c511d77965"}}', false);
INSERT INTO public.mt_events VALUES (27, '7205e1ff-2b71-47a9-8171-660878b242a9', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 21, '{"note": "Asking the ward", "deviation": "01a2982419777370b5f67038c7f6df28-d5"}', NULL, 'deviation_acknowledged', '2026-03-01 03:00:00.000011+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationAcknowledged, QorTrial.Domain', '{"hash": "cabcc633e78e5010001231b5fa18f2207edc16caf8ff9c2a0bb1152b5e8ebacc", "actor": "manager (svc-6f65127df791)", "salts": {"/note": "1b1348b981da20999e5172fd4f4b888b"}}', false);
INSERT INTO public.mt_events VALUES (28, 'a533680b-1c29-456e-b32d-4e6e4fc84d9c', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 22, '{"cause": "Too unwell", "action": "Staff retrained", "reason": null, "deviation": "01a2982419777370b5f67038c7f6df28-d5"}', NULL, 'deviation_resolved', '2026-03-01 03:00:00.000012+00', '*DEFAULT*', 'QorTrial.Domain.Deviations.DeviationResolved, QorTrial.Domain', '{"hash": "c0c7cc4f29306741e24733658d0c767296cfc9d6b8bb8794cd8987443eb9e2ac", "actor": "manager (svc-6f65127df791)", "salts": {"/cause": "d1471611313867cd57b9eb07fcec6bf1", "/action": "102780488d7dd326e32e971161993bb0"}}', false);
INSERT INTO public.mt_events VALUES (29, 'bda30a84-bcb5-425a-8a64-8d05a2f7dc86', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 1, '{"site": "jeonju", "fields": {"age": 50, "asa": 1, "willing": true, "readsKorean": true, "severeIllness": false, "substanceAbuse": false, "cognitiveImpairment": false, "electiveGeneralAnesthesia": true}, "screenedOn": "2026-02-01", "participant": "synthetic-20", "failedCriteria": [], "protocolVersion": 1}', NULL, 'participant_screened', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ParticipantScreened, QorTrial.Domain', '{"hash": "919096e7e001859e216971755bf23f830cdc754e0e14c38c5d1eb569a0a97531", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (30, '0ef566af-b6d2-43ac-a3a0-8130a1c88923', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 2, '{"consentedOn": "2026-02-01", "protocolVersion": 1}', NULL, 'consent_given', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ConsentGiven, QorTrial.Domain', '{"hash": "405db2aab18f48d10dc758c3ee4ef72d23ec37f167b782245f12bd3dba75ae31", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (31, '642d88f2-8606-408c-9c01-14c6c93ac685', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 3, '{"enrolledOn": "2026-02-01"}', NULL, 'participant_enrolled', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ParticipantEnrolled, QorTrial.Domain', '{"hash": "ec03d011d4f44bdf77a88e7227b27084f21639a12f73fbc9178f085605cf4318", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (32, '88dd792c-1351-4667-bde0-5af69594cae6', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 4, '{"reason": "Mistyped", "participant": {"new": "synthetic-2", "old": "synthetic-20"}}', NULL, 'participant_id_corrected', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ParticipantIdCorrected, QorTrial.Domain', '{"hash": "30adb55cbada6c78fdd8d576dbea38c03a91a449188612a3d03b8537c19b3d55", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "b7ff35a8d233621145a44c8a872961ce"}}', false);
INSERT INTO public.mt_events VALUES (38, '78cc92bf-734d-4523-b7d0-87bd58a857b1', 'study/study1', 2, '{"study": "study1", "reason": "Younger patients", "source": "# The validation study of the Korean QoR-40 (Lee et al. 2018), set up for several sites.\n# The paper had one site and gives no tolerances: sites, hours and windows are our choice.\nid: study1\ntitle: Validation of the Korean QoR-40\ntargetEnrollment: 200\n\nsites:\n  - { id: jeonju, name: Jeonju, timeZone: Asia/Seoul, country: KOR, language: ko }\n  - { id: seoul, name: Seoul, timeZone: Asia/Seoul, country: KOR, language: ko }\n  - { id: los-angeles, name: Los Angeles, timeZone: America/Los_Angeles, country: USA, language: ko }\n  - { id: sydney, name: Sydney, timeZone: Australia/Sydney, country: AUS, language: ko }\n\nfields:\n  age: { type: integer, min: 0, max: 120, unit: years }\n  sex: { type: choice, options: [female, male] }\n  asa: { type: integer, min: 1, max: 6 }\n  electiveGeneralAnesthesia: { type: boolean }\n  readsKorean: { type: boolean }\n  cognitiveImpairment: { type: boolean }\n  severeIllness: { type: boolean }\n  substanceAbuse: { type: boolean }\n  willing: { type: boolean }\n  height: { type: number, min: 50, max: 250, unit: cm }\n  weight: { type: number, min: 20, max: 400, unit: kg }\n  education: { type: choice, options: [primary, secondary, high-school, college] }\n  maritalStatus: { type: choice, options: [married, divorced-or-widowed, single] }\n  surgeryType: { type: choice, options: [general, orthopedic, gynecologic, ent, other] }\n  # Known only after surgery, so recorded later.\n  anesthesiaTime: { type: integer, min: 0, unit: min }\n  surgeryTime: { type: integer, min: 0, unit: min }\n  recoveryRoomStay: { type: integer, min: 0, unit: min }\n  hospitalStay: { type: integer, min: 0, unit: days }\n\neligibility:\n  - { id: age, text: Aged 14 to 80, field: age, min: 14, max: 80 }\n  - { id: asa, text: ASA status I or II, field: asa, max: 2 }\n  - { id: surgery, text: Elective surgery under general anesthesia, field: electiveGeneralAnesthesia, equals: true }\n  - { id: language, text: Reads and writes Korean, field: readsKorean, equals: true }\n  - { id: cognition, text: No cognitive impairment, field: cognitiveImpairment, equals: false }\n  - { id: illness, text: No severe underlying illness, field: severeIllness, equals: false }\n  - { id: substances, text: No history of substance abuse, field: substanceAbuse, equals: false }\n  - { id: willing, text: Willing to take part, field: willing, equals: true }\n\nmilestones: [surgery, discharge]\n\nvisits:\n  - id: preop\n    anchor: surgery\n    day: -1\n    instruments: [qor40, sf36v2, vas]\n  - id: day3-am\n    anchor: surgery\n    day: 3\n    from: \"06:00\"\n    until: \"12:00\"\n    severity: major\n    instruments: [qor40, vas]\n  - id: day3-pm\n    anchor: surgery\n    day: 3\n    from: \"12:00\"\n    until: \"20:00\"\n    after: { visit: day3-am, hours: 2 }\n    instruments: [qor40, vas]\n  - id: month1\n    anchor: surgery\n    months: 1\n    window: { early: 7, late: 7 }\n    instruments: [qor40, sf36v2, vas]\n\nwithdrawalReasons:\n  - { id: surgery-cancelled, text: Operation cancelled }\n  - { id: regional-anesthesia, text: Regional anesthesia used instead }\n  - { id: early-discharge, text: Discharged within three days }\n  - { id: lost, text: Lost to follow-up }\n  - { id: consent-withdrawn, text: Consent withdrawn, final: true }\n", "version": 2, "definitions": {"vas": "id: vas\ntitle: Visual analogue scale for pain\ncitation: A 100 mm line, measured from the end that stands for no pain.\nlicence: The method is free to use.\n\nitems:\n  - { id: q1, label: Pain intensity, range: [0, 100] }\n\nscales:\n  - { id: pain, label: Pain (mm), better: lower, sum: [q1] }\n", "qor40": "id: qor40\ntitle: Quality of Recovery, 40 items (QoR-40)\ncitation: Myles et al. 2000. Important difference from Myles et al. 2016.\nlicence: The wording belongs to its authors. Ask them for the terms of use.\n\n# No official rule for blanks was found, so prorating is the study''s choice.\nsettings:\n  missing:\n    default: strict\n    choices:\n      strict: { allow: 0 }\n      prorate: { allow: 50%, then: prorate }\nblanks: { setting: missing }\n\n# A code is the number printed on the form, where 5 is always best: items 19 to 40 are already reversed.\n\nitems:\n  - { id: q1, label: Breathing ease, codes: 1..5 }\n  - { id: q2, label: Sleep quality, codes: 1..5 }\n  - { id: q3, label: Food enjoyment, codes: 1..5 }\n  - { id: q4, label: Restedness level, codes: 1..5 }\n  - { id: q5, label: Overall wellness, codes: 1..5 }\n  - { id: q6, label: Perceived control, codes: 1..5 }\n  - { id: q7, label: Comfort level, codes: 1..5 }\n  - { id: q8, label: Speech ability, codes: 1..5 }\n  - { id: q9, label: Personal hygiene, codes: 1..5 }\n  - { id: q10, label: Personal grooming, codes: 1..5 }\n  - { id: q11, label: Writing ability, codes: 1..5 }\n  - { id: q12, label: Everyday roles, codes: 1..5 }\n  - { id: q13, label: Staff communication, codes: 1..5 }\n  - { id: q14, label: Family communication, codes: 1..5 }\n  - { id: q15, label: Doctor support, codes: 1..5 }\n  - { id: q16, label: Nurse support, codes: 1..5 }\n  - { id: q17, label: Family support, codes: 1..5 }\n  - { id: q18, label: Following guidance, codes: 1..5 }\n  - { id: q19, label: Nausea frequency, codes: 1..5 }\n  - { id: q20, label: Vomiting frequency, codes: 1..5 }\n  - { id: q21, label: Retching frequency, codes: 1..5 }\n  - { id: q22, label: Restlessness frequency, codes: 1..5 }\n  - { id: q23, label: Tremor frequency, codes: 1..5 }\n  - { id: q24, label: Shivering frequency, codes: 1..5 }\n  - { id: q25, label: Cold sensation, codes: 1..5 }\n  - { id: q26, label: Dizziness frequency, codes: 1..5 }\n  - { id: q27, label: Nightmare frequency, codes: 1..5 }\n  - { id: q28, label: Anxiety frequency, codes: 1..5 }\n  - { id: q29, label: Anger frequency, codes: 1..5 }\n  - { id: q30, label: Low mood, codes: 1..5 }\n  - { id: q31, label: Loneliness frequency, codes: 1..5 }\n  - { id: q32, label: Sleep onset, codes: 1..5 }\n  - { id: q33, label: Confusion frequency, codes: 1..5 }\n  - { id: q34, label: Medium-intensity pain, codes: 1..5 }\n  - { id: q35, label: High-intensity pain, codes: 1..5 }\n  - { id: q36, label: Head pain, codes: 1..5 }\n  - { id: q37, label: Muscular pain, codes: 1..5 }\n  - { id: q38, label: Back pain, codes: 1..5 }\n  - { id: q39, label: Throat pain, codes: 1..5 }\n  - { id: q40, label: Mouth pain, codes: 1..5 }\n\nscales:\n  - id: total\n    label: Total\n    better: higher\n    importantDifference: 6.3\n    composite:\n      terms: [{ scale: comfort }, { scale: emotions }, { scale: independence }, { scale: support }, { scale: pain }]\n  - { id: comfort, label: Physical comfort, better: higher, sum: [q1..q4, q19..q26] }\n  - { id: emotions, label: Emotional state, better: higher, sum: [q5..q7, q27..q32] }\n  - { id: independence, label: Physical independence, better: higher, sum: [q8..q12] }\n  - { id: support, label: Psychological support, better: higher, sum: [q13..q18, q33] }\n  - { id: pain, label: Pain, better: higher, sum: [q34..q40] }\n", "sf36v2": "id: sf36v2\ntitle: SF-36 Health Survey, version 2\ncitation: Ware et al. 2000. Summary scores use the 1998 norms of the United States.\nlicence: Use needs a licence from its owner.\nnotice: >-\n  Using the SF-36 version 2 needs a licence from its owner. These scores use the 1998 norms of the\n  United States and are not checked against the owner''s software, which may use newer norms.\n\nblanks: { allow: 50% }\n\n# A code is the option''s position, from 1. Item 2 is in no scale.\nresponses:\n  rising3: { codes: 1..3, values: [0, 50, 100] }\n  rising5: { codes: 1..5, values: [0, 25, 50, 75, 100] }\n  falling5: { codes: 1..5, values: [100, 75, 50, 25, 0] }\n\nitems:\n  - { id: q1, label: Overall health, codes: 1..5, values: [100, 85, 60, 25, 0] }\n  - { id: q2, label: Health change, response: falling5 }\n  - { id: q3, label: Hard exertion, response: rising3 }\n  - { id: q4, label: Medium exertion, response: rising3 }\n  - { id: q5, label: Carrying shopping, response: rising3 }\n  - { id: q6, label: Many stairs, response: rising3 }\n  - { id: q7, label: Few stairs, response: rising3 }\n  - { id: q8, label: Body flexibility, response: rising3 }\n  - { id: q9, label: Long walk, response: rising3 }\n  - { id: q10, label: Medium walk, response: rising3 }\n  - { id: q11, label: Short walk, response: rising3 }\n  - { id: q12, label: Self-care, response: rising3 }\n  - { id: q13, label: Physical role time, response: rising5 }\n  - { id: q14, label: Physical role output, response: rising5 }\n  - { id: q15, label: Physical role type, response: rising5 }\n  - { id: q16, label: Physical role effort, response: rising5 }\n  - { id: q17, label: Emotional role time, response: rising5 }\n  - { id: q18, label: Emotional role output, response: rising5 }\n  - { id: q19, label: Emotional role care, response: rising5 }\n  - { id: q20, label: Social limitation extent, response: falling5 }\n  - { id: q21, label: Pain intensity, codes: 1..6, values: [100, 88, 64, 42, 24, 0] }\n  - id: q22\n    label: Pain interference\n    codes: 1..5\n    values: [80, 60, 40, 20, 0]\n    when:\n      - { item: q21, is: 1, values: [100, 60, 40, 20, 0] }\n      - { item: q21, is: blank, values: [100, 75, 50, 25, 0] }\n  - { id: q23, label: Liveliness frequency, response: falling5 }\n  - { id: q24, label: Nervousness frequency, response: rising5 }\n  - { id: q25, label: Deep gloom, response: rising5 }\n  - { id: q26, label: Calmness frequency, response: falling5 }\n  - { id: q27, label: Energy frequency, response: falling5 }\n  - { id: q28, label: Low mood, response: rising5 }\n  - { id: q29, label: Exhaustion frequency, response: rising5 }\n  - { id: q30, label: Happiness frequency, response: falling5 }\n  - { id: q31, label: Tiredness frequency, response: rising5 }\n  - { id: q32, label: Social limitation time, response: rising5 }\n  - { id: q33, label: Illness proneness, response: rising5 }\n  - { id: q34, label: Comparative health, response: falling5 }\n  - { id: q35, label: Health outlook, response: rising5 }\n  - { id: q36, label: Health appraisal, response: falling5 }\n\nscales:\n  - { id: pf, label: Physical functioning, better: higher, mean: [q3..q12] }\n  - { id: rp, label: Role physical, better: higher, mean: [q13..q16] }\n  - { id: bp, label: Bodily pain, better: higher, mean: [q21, q22] }\n  - { id: gh, label: General health, better: higher, mean: [q1, q33..q36] }\n  - { id: vt, label: Vitality, better: higher, mean: [q23, q27, q29, q31] }\n  - { id: sf, label: Social functioning, better: higher, mean: [q20, q32] }\n  - { id: re, label: Role emotional, better: higher, mean: [q17..q19] }\n  - { id: mh, label: Mental health, better: higher, mean: [q24..q26, q28, q30] }\n  - id: pcs\n    label: Physical component summary\n    better: higher\n    composite:\n      constant: 50\n      factor: 10\n      terms:\n        - { scale: pf, mean: 83.29094, sd: 23.75883, weight: 0.42402 }\n        - { scale: rp, mean: 82.50964, sd: 25.52028, weight: 0.35119 }\n        - { scale: bp, mean: 71.32527, sd: 23.66224, weight: 0.31754 }\n        - { scale: gh, mean: 70.84570, sd: 20.97821, weight: 0.24954 }\n        - { scale: vt, mean: 58.31411, sd: 20.01923, weight: 0.02877 }\n        - { scale: sf, mean: 84.30250, sd: 22.91921, weight: -0.00753 }\n        - { scale: re, mean: 87.39733, sd: 21.43778, weight: -0.19206 }\n        - { scale: mh, mean: 74.98685, sd: 17.75604, weight: -0.22069 }\n  - id: mcs\n    label: Mental component summary\n    better: higher\n    composite:\n      constant: 50\n      factor: 10\n      terms:\n        - { scale: pf, mean: 83.29094, sd: 23.75883, weight: -0.22999 }\n        - { scale: rp, mean: 82.50964, sd: 25.52028, weight: -0.12329 }\n        - { scale: bp, mean: 71.32527, sd: 23.66224, weight: -0.09731 }\n        - { scale: gh, mean: 70.84570, sd: 20.97821, weight: -0.01571 }\n        - { scale: vt, mean: 58.31411, sd: 20.01923, weight: 0.23534 }\n        - { scale: sf, mean: 84.30250, sd: 22.91921, weight: 0.26876 }\n        - { scale: re, mean: 87.39733, sd: 21.43778, weight: 0.43407 }\n        - { scale: mh, mean: 74.98685, sd: 17.75604, weight: 0.48581 }\n"}}', NULL, 'protocol_published', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Domain.Studies.ProtocolPublished, QorTrial.Domain', '{"hash": "c36e64b0ba7e15fd84627a87a6d255e3c0b5a12576be20fa6e08cd2d747d1ba1", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "07ba9ae6c4ab50af5e61ebef5806315a"}}', false);
INSERT INTO public.mt_events VALUES (39, 'db7681bc-a380-478b-94a4-d51e5168d266', 'study/study1', 3, '{"from": "2026-02-10", "note": "Approved", "site": "sydney", "version": 2}', NULL, 'amendment_adopted', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Domain.Studies.AmendmentAdopted, QorTrial.Domain', '{"hash": "2dfd4e4fe0aba6f3d92d4a8a029031c3e510e117ffcadf1905ab0d793eb07b29", "actor": "manager (svc-6f65127df791)", "salts": {"/note": "36456364d29bedd58ca8335e6c6dfc87"}}', false);
INSERT INTO public.mt_events VALUES (40, 'aed14fa5-fdad-4e10-a7d5-5af440750120', 'study/study1/participant/01a298241c88771698ac4b3fd0846ec4', 2, '{"from": "2026-02-10", "protocolVersion": 2}', NULL, 'amendment_applied', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.AmendmentApplied, QorTrial.Domain', '{"hash": "2acee3e7c0b242ceb01f39b773df5e8688e7f1ed8f7e2a6b71aa2a0af455eb40", "actor": "system"}', false);
INSERT INTO public.mt_events VALUES (35, 'fb96f8d0-b8f7-4985-8fc8-bd57337356b6', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 7, '{"reason": "Wrong person", "withdrawal": {"date": "2026-02-10", "final": false, "reason": "lost", "reinstatedOn": "2026-02-12", "keepsFollowUp": false}}', NULL, 'withdrawal_reversed', '2026-03-01 03:00:00.000005+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.WithdrawalReversed, QorTrial.Domain', '{"hash": "ad0d6acd1923441d3196c1320579a2a0b8ee06416995ca1398f2ee6eb5db2345", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "bea3666568055cad76b5391df319efaf"}}', false);
INSERT INTO public.mt_events VALUES (36, '4a870f89-60ac-47a4-ba75-0fca880c372f', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 8, '{"date": "2026-02-15", "site": {"new": "seoul", "old": "jeonju"}, "reason": "Moved house"}', NULL, 'participant_moved', '2026-03-01 03:00:00.000006+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ParticipantMoved, QorTrial.Domain', '{"hash": "e5a2be1fbfde16acbd6ae02d7291bec7bee24b1ce62a601a0abe1680f66be212", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "b8e30d252aec8a58f8bdaac66e005e70"}}', false);
INSERT INTO public.mt_events VALUES (37, 'b2efe554-244b-4f2e-92bc-95d72bc5569a', 'study/study1/participant/01a298241c88771698ac4b3fd0846ec4', 1, '{"site": "sydney", "fields": {"age": 15, "asa": 1, "willing": true, "readsKorean": true, "severeIllness": false, "substanceAbuse": false, "cognitiveImpairment": false, "electiveGeneralAnesthesia": true}, "source": {"row": 2, "file": "synthetic.csv", "sha256": "0e9736987fae1c22f09adfed87d05e06028223c0c8b2fb0d1d039222ac68741e"}, "screenedOn": "2026-02-01", "participant": "synthetic-3", "failedCriteria": ["age"], "protocolVersion": 1}', NULL, 'participant_screened', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ParticipantScreened, QorTrial.Domain', '{"hash": "44d85504d5afeea214c9505c4699d0d96d92e2b5e82ed1ebff515a27d913ca22", "actor": "manager (svc-6f65127df791)", "salts": {"/source/file": "6febf53c64a71e89163533708d448b51"}}', false);
INSERT INTO public.mt_events VALUES (41, '41f3d692-d79e-41d2-8b89-53a3c0a59327', 'study/study1/participant/01a298241c88771698ac4b3fd0846ec4', 3, '{"reason": "Mistyped", "enrolledOn": null, "screenedOn": {"new": "2026-02-11", "old": "2026-02-01"}, "consentedOn": null}', NULL, 'entry_dates_corrected', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.EntryDatesCorrected, QorTrial.Domain', '{"hash": "42b77893ab36919f2eb7e85ce64d660e609be988ad25af91c16f6d733ce0ad39", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "18f3d82d87023e8f30eff9e8997e3ed0"}}', false);
INSERT INTO public.mt_events VALUES (42, '3b404265-7364-48c7-9823-9111b9940377', 'study/study1/participant/01a298241c88771698ac4b3fd0846ec4', 4, '{"consent": null, "screening": {"new": 2, "old": 1}, "failedCriteria": []}', NULL, 'entry_versions_corrected', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.EntryVersionsCorrected, QorTrial.Domain', '{"hash": "3589637d0164b22ff0b5ef0e954c8b67620284a4709dc43a27bf7771894282cd", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (44, '3ca86fd8-518a-42ce-9635-ce2d1a9a887c', 'study/study1', 5, '{"reason": "The trial goes on"}', NULL, 'study_unlocked', '2026-03-01 03:00:00.000004+00', '*DEFAULT*', 'QorTrial.Domain.Studies.StudyUnlocked, QorTrial.Domain', '{"hash": "7634ac7691ae961b6291662e486abf23d4d75e34ad11b9a36e0c32f0dd383709", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "566304769e217c9c0ca7cb5ab31e5dcf"}}', false);
INSERT INTO public.mt_events VALUES (46, '86e32ff7-4d23-40a8-b68b-21551682087f', 'study/study1/link/link-d04f7adf92ba', 1, '{"link": "link-d04f7adf92ba", "site": "seoul", "visit": "month1", "language": "en", "expiresAt": "2026-03-28T15:00:00Z", "instruments": ["vas"], "participant": "synthetic-1", "participantKey": "01a2982419777370b5f67038c7f6df28"}', NULL, 'link_issued', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Links.LinkIssued, QorTrial.Application', '{"hash": "43f2ccdf805abb0b46621a48cf18fabb4ae8fbeebaef129513059f0039ceeee1", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (47, '67f8fa0c-a168-4cc9-bfa9-07741cc5c813', 'study/study1/link/link-d04f7adf92ba', 2, '{"link": "link-d04f7adf92ba", "site": "seoul", "reason": "Lost", "participant": "synthetic-1", "participantKey": "01a2982419777370b5f67038c7f6df28"}', NULL, 'link_revoked', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Application.Links.LinkRevoked, QorTrial.Application', '{"hash": "3d5a880ea63b9d833b63af939d8f8b0e221123e2a01e6174594c15b89c7b1d12", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "752687f2275b2607bbf7959ed6014d34"}}', false);
INSERT INTO public.mt_events VALUES (48, 'f1675e0a-9f44-4af0-a6c7-ec0b1004847b', 'study/study1/contact/01a2982419777370b5f67038c7f6df28', 1, '{"site": "seoul", "participant": "synthetic-1", "participantKey": "01a2982419777370b5f67038c7f6df28"}', NULL, 'contact_recorded', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Alerts.Contacts.ContactRecorded, QorTrial.Application', '{"hash": "e0c8b7ba2002ae895b299ab622c9b0ba16aa1445dc8c1fdf05817e94e38cbda4", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (49, 'db8c4013-341d-4930-b3b6-b1eed04d39b6', 'study/study1/contact/01a2982419777370b5f67038c7f6df28', 2, '{"site": "seoul", "participant": "synthetic-1", "participantKey": "01a2982419777370b5f67038c7f6df28"}', NULL, 'contact_erased', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Application.Alerts.Contacts.ContactErased, QorTrial.Application', '{"hash": "9902cff5f1b473c783b68ed190f7e2a198e5900fec7b1325f23f0d4f03143e33", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (50, '360fe388-a1c6-4c20-8e78-4be90ff22712', 'study/study1/alert-rule/rule-09afad10962d', 1, '{"rule": "rule-09afad10962d", "site": null, "kinds": null, "channel": "email", "digestAt": null, "minSeverity": "minor"}', NULL, 'alert_rule_added', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Alerts.Rules.AlertRuleAdded, QorTrial.Application', '{"hash": "efd595fddc9f58101e3141579256f2a26f74223d31acf8addd929453c05c1c6b", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (51, '79beed0e-05b9-40ea-b1c9-88d50e01a79d', 'study/study1/alert-rule/rule-09afad10962d', 2, '{"rule": "rule-09afad10962d"}', NULL, 'alert_rule_removed', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Application.Alerts.Rules.AlertRuleRemoved, QorTrial.Application', '{"hash": "80aef2a4ef39977fb7d9ebdb05601f3d999291db4d9a598f5820205419c31762", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (52, 'a86bdb39-4cc6-4f53-a083-637cd1e19a08', 'account/svc-de270cc7ec22', 1, '{"name": "monitor", "grants": [{"role": "monitor", "site": null, "study": "study1"}], "account": "svc-de270cc7ec22"}', NULL, 'service_account_created', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.ServiceAccountCreated, QorTrial.Application', '{"hash": "08e1ed1ebb9013da2691fa56a1ebe2f84c89212f6fc58a155ac4cc8f5412f0ed", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (53, '5e515079-36ec-4cef-a50b-75cd1605db87', 'study/study1/access', 3, '{"name": "monitor", "reason": null, "account": "svc-de270cc7ec22", "granted": [{"role": "monitor", "site": null, "study": "study1"}], "withdrawn": [], "invitation": null}', NULL, 'grants_changed', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Application.Access.GrantsChanged, QorTrial.Application', '{"hash": "23f3a34b9d5515faad6eb0975f6f1e2e3addb295c98fb9f9876d626351cdcc6a", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (55, '78e32d01-c92a-44bd-a6af-fd41bab593d6', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 24, '{"text": "It says 5", "query": "01a2982419777370b5f67038c7f6df28-q1"}', NULL, 'query_answered', '2026-03-01 03:00:00.000014+00', '*DEFAULT*', 'QorTrial.Domain.Monitoring.QueryAnswered, QorTrial.Domain', '{"hash": "752d279b8d5ebc9f2dd3a8f53f2cea8d81334f72ebed6c4ba8c8ed91bd096ffe", "actor": "manager (svc-6f65127df791)", "salts": {"/text": "c0d139d8d8926c3ae2c98b0ee77fa12c"}}', false);
INSERT INTO public.mt_events VALUES (43, 'f232f37b-3fee-4089-b4eb-82c67c931afb', 'study/study1', 4, '{"reason": "Interim analysis"}', NULL, 'study_locked', '2026-03-01 03:00:00.000003+00', '*DEFAULT*', 'QorTrial.Domain.Studies.StudyLocked, QorTrial.Domain', '{"hash": "4e46f141e5534d62d22c0996719d9b594297e3ed52ee4f6b5e9854cb74a6755a", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "02179cf001c77870cc9caef934f7a69c"}}', false);
INSERT INTO public.mt_events VALUES (45, '911ddcea-2651-4583-95ea-85614cb86ab4', 'study/study1/wording', 1, '{"items": [{"item": "q1", "options": [], "question": "Synthetic question?"}], "version": 1, "language": "en", "instrument": "vas"}', NULL, 'wording_published', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Wording.WordingPublished, QorTrial.Application', '{"hash": "c604abcc78b8381e8ea64872eb8fd1f03b769a21c6cdc5103ebe59d04e0ab8fb", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (54, '972560fd-e713-431e-b8ef-10f71d26fc35', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 23, '{"site": "seoul", "text": "The paper says 4", "query": "01a2982419777370b5f67038c7f6df28-q1", "subject": {"item": "q1", "field": null, "visit": "preop", "instrument": "qor40"}}', NULL, 'query_raised', '2026-03-01 03:00:00.000013+00', '*DEFAULT*', 'QorTrial.Domain.Monitoring.QueryRaised, QorTrial.Domain', '{"hash": "f7db663806b9233acbfcc4594dbc0f89457ca44e2fd766460f1ebec577284adf", "actor": "monitor (svc-de270cc7ec22)", "salts": {"/text": "5c696c4b646cb2a837cd5fd3c57b565c"}}', false);
INSERT INTO public.mt_events VALUES (61, '8284c4d7-e7cf-4500-a2eb-91e7de46aaf8', 'account/usr-379e1082c3c0', 1, '{"name": "Ward nurse", "grants": [{"role": "investigator", "site": "seoul", "study": "study1"}], "account": "usr-379e1082c3c0", "invitation": "inv-3432ca0b5ca8"}', NULL, 'person_joined', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.PersonJoined, QorTrial.Application', '{"hash": "93fb5adfb7ae198eec8308ef46d615b2d18c2ed43ffcb1795b093f868bbec1e5", "actor": "Ward nurse (usr-379e1082c3c0)"}', false);
INSERT INTO public.mt_events VALUES (62, '1e8a6294-3fcf-4b9f-bd5c-18a34bdd6528', 'study/study1/access', 5, '{"name": "Ward nurse", "reason": null, "account": "usr-379e1082c3c0", "granted": [{"role": "investigator", "site": "seoul", "study": "study1"}], "withdrawn": [], "invitation": "inv-3432ca0b5ca8"}', NULL, 'grants_changed', '2026-03-01 03:00:00.000004+00', '*DEFAULT*', 'QorTrial.Application.Access.GrantsChanged, QorTrial.Application', '{"hash": "13464909e659c8493ca23b2f0f51bf9adcff9ea2660056c1897964aabb699c20", "actor": "Ward nurse (usr-379e1082c3c0)"}', false);
INSERT INTO public.mt_events VALUES (63, 'e6caa5fa-ba70-4dd4-8cdc-8e8ecf4a766d', 'sign-in/usr-379e1082c3c0', 1, '{"change": "passwordSet", "reason": null, "account": "usr-379e1082c3c0"}', NULL, 'login_changed', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.LoginChanged, QorTrial.Application', '{"hash": "5c865ed9ba3f6f4123702e5e82e15b59bf335b261f0454ead00ea27a24e77ddc", "actor": "Ward nurse (usr-379e1082c3c0)"}', false);
INSERT INTO public.mt_events VALUES (64, 'd0939861-9327-4b2a-93a9-960571f3cbfe', 'sign-in/usr-379e1082c3c0', 2, '{"from": null, "method": "password", "account": "usr-379e1082c3c0", "withCode": false}', NULL, 'signed_in', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.SignedIn, QorTrial.Application', '{"hash": "8be3e5ca105c7b00be6ea36bdd70b28779d6f83833231befad07a9e6bb74eec3", "actor": "Ward nurse (usr-379e1082c3c0)"}', false);
INSERT INTO public.mt_events VALUES (65, '0398a68b-37b7-460c-bdc3-93191681591e', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 27, '{"signer": "Ward nurse", "meaning": "approval", "recordHash": "3cdfe49534edebef833bd64a7ba50649bfcb77e25ab643d70b8579bdd0e33931"}', NULL, 'record_signed', '2026-03-01 03:00:00.000017+00', '*DEFAULT*', 'QorTrial.Domain.Monitoring.RecordSigned, QorTrial.Domain', '{"hash": "4df7ca4a23a119460ce5422cec1b9942fee9c9514cc136d416a6b7b91fd18707", "actor": "Ward nurse (usr-379e1082c3c0)"}', false);
INSERT INTO public.mt_events VALUES (67, 'a5f045df-4e4d-4a37-8cf5-86cc82ed83bc', 'sign-in/usr-379e1082c3c0', 4, '{"from": null, "cause": "wrongPassword", "account": "usr-379e1082c3c0"}', NULL, 'sign_in_failed', '2026-03-01 03:00:00.000002+00', '*DEFAULT*', 'QorTrial.Application.Access.SignInFailed, QorTrial.Application', '{"hash": "277b76b654641cc34b36e91b3f8e3fa12ee83cc0938c3e37fcdf5827f299cb16", "actor": "anonymous"}', false);
INSERT INTO public.mt_events VALUES (68, '43a4f5fc-8123-4d42-93ba-3b50c3d1629f', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 28, '{"reason": "Verified"}', NULL, 'participant_locked', '2026-03-01 03:00:00.000018+00', '*DEFAULT*', 'QorTrial.Domain.Monitoring.ParticipantLocked, QorTrial.Domain', '{"hash": "c342d7a1cf2a1f395bb072b2c1de05945cca95f9c6c7997f3144b696e471df13", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "61b3f1c3fc27d3a9afe5346ff46d9ae9"}}', false);
INSERT INTO public.mt_events VALUES (69, '165caea0-0ca1-4eea-bd69-3f2ff3d5d24b', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 29, '{"reason": "A late form"}', NULL, 'participant_unlocked', '2026-03-01 03:00:00.000019+00', '*DEFAULT*', 'QorTrial.Domain.Monitoring.ParticipantUnlocked, QorTrial.Domain', '{"hash": "a43e0e2ab41e9d6560250ac7dd5ccc3efd94d28bec55f4d57270e45c08152ed6", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "51512265e7da59091a2aa420b6c4fe34"}}', false);
INSERT INTO public.mt_events VALUES (72, 'e5d770a4-e767-4556-aab4-0feab33e1cb2', 'invitation/inv-558dee9e33d8', 2, '{"invitation": "inv-558dee9e33d8"}', NULL, 'invitation_withdrawn', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Application.Access.InvitationWithdrawn, QorTrial.Application', '{"hash": "ec5f792142327ffdb68fc749cc0da0bbdb33598885e8c6eb5dc4ac7d40a3d50d", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (73, '18609a1a-e1f4-49fc-9b15-b4f7b0ad2e04', 'study/study1/access', 7, '{"invitation": "inv-558dee9e33d8"}', NULL, 'invitation_withdrawn', '2026-03-01 03:00:00.000006+00', '*DEFAULT*', 'QorTrial.Application.Access.InvitationWithdrawn, QorTrial.Application', '{"hash": "f177f74bec05a5c0f7da319b70b727d8be1e4edde59374a3f39eb8ba4165cae4", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (76, '5dc700dd-0c37-4fad-80b4-a0e0fbb09538', 'account/svc-3c9c51fb265e', 2, '{"reason": "Left", "account": "svc-3c9c51fb265e"}', NULL, 'account_revoked', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Application.Access.AccountRevoked, QorTrial.Application', '{"hash": "48dbaa1b00e12f1bf52b01aac1f8cb28a1ef5eb0a632ef2b3370c77cebd1a60c", "actor": "admin (svc-first)", "salts": {"/reason": "e60d57c692e9f793915fbfc6b33143ec"}}', false);
INSERT INTO public.mt_events VALUES (77, '13d962c0-77e1-4c04-996e-842551614262', 'study/study1/access', 9, '{"name": "Synthetic", "reason": "Left", "account": "svc-3c9c51fb265e", "granted": [], "withdrawn": [{"role": "monitor", "site": null, "study": "study1"}], "invitation": null}', NULL, 'grants_changed', '2026-03-01 03:00:00.000008+00', '*DEFAULT*', 'QorTrial.Application.Access.GrantsChanged, QorTrial.Application', '{"hash": "756a79c04d403725be0b819796b02508692cd358e202a7f3249ca7ebeafd2b12", "actor": "admin (svc-first)", "salts": {"/reason": "d0ada9470f220c8142f26b560cc51c53"}}', false);
INSERT INTO public.mt_events VALUES (78, '59bdc727-4c44-485a-9532-63add7b2a866', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 9, '{"texts": [{"path": "/note", "version": 5}], "reason": "A name"}', NULL, 'text_redacted', '2026-03-01 03:00:00.000007+00', '*DEFAULT*', 'QorTrial.Application.Audit.TextRedacted, QorTrial.Application', '{"hash": "a4244cf5dfc56de692f031b2b0d069cd2245fe4cac361a6e3d08c79d107f57dc", "actor": "manager (svc-6f65127df791)", "salts": {"/reason": "ff5239ac9022ee1e9846fc2e55a41a28"}}', false);
INSERT INTO public.mt_events VALUES (33, '379411cc-2c93-45ec-8579-5c46568e932b', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 5, '{"date": "2026-02-10", "note": "[redacted]", "final": false, "reason": "lost", "keepsFollowUp": false}', NULL, 'participant_withdrawn', '2026-03-01 03:00:00.000003+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.ParticipantWithdrawn, QorTrial.Domain', '{"hash": "0ad069bd1292187d809cad96fe56c1aacf2ecc8d669596158c65e5711b17995b", "actor": "manager (svc-6f65127df791)", "salts": {}, "redacted": {"/note": "e5fb72cde476d0203770acc192af284b2edfcedd47356964b98f5f9ffd7d6e4f"}}', false);
INSERT INTO public.mt_events VALUES (56, 'bd39cede-5342-4d3c-b56e-dc49d8267223', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 25, '{"text": "Please look again", "query": "01a2982419777370b5f67038c7f6df28-q1"}', NULL, 'query_reopened', '2026-03-01 03:00:00.000015+00', '*DEFAULT*', 'QorTrial.Domain.Monitoring.QueryReopened, QorTrial.Domain', '{"hash": "4bdfa39d72f70be77d28111a77804dfc473125fbb8a71455ebfd9e6bab5156dc", "actor": "monitor (svc-de270cc7ec22)", "salts": {"/text": "9ee3ce7445336c29b9b3ad400822172b"}}', false);
INSERT INTO public.mt_events VALUES (57, '34d7cfae-e031-4f60-ac0b-53405495ac16', 'study/study1/participant/01a2982419777370b5f67038c7f6df28', 26, '{"note": "Seen", "query": "01a2982419777370b5f67038c7f6df28-q1"}', NULL, 'query_closed', '2026-03-01 03:00:00.000016+00', '*DEFAULT*', 'QorTrial.Domain.Monitoring.QueryClosed, QorTrial.Domain', '{"hash": "3cdfe49534edebef833bd64a7ba50649bfcb77e25ab643d70b8579bdd0e33931", "actor": "monitor (svc-de270cc7ec22)", "salts": {"/note": "66b207d493ccd538865dd91d85ff98e6"}}', false);
INSERT INTO public.mt_events VALUES (58, 'a7c98562-9276-466d-8ff8-1e1ef2b84531', 'study/study1/refusals', 1, '{"key": null, "from": null, "site": null, "right": "enter", "route": null, "token": null, "unlogged": 0, "participant": null}', NULL, 'access_refused', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Audit.AccessRefused, QorTrial.Application', '{"hash": "e007329fb827ccade8fc374b6c3eb61489e019e0ef2c7357f78e01a7ed8cd47c", "actor": "monitor (svc-de270cc7ec22)"}', false);
INSERT INTO public.mt_events VALUES (59, '9ce35a81-8d46-42e4-af54-74db6e00b83e', 'invitation/inv-3432ca0b5ca8', 1, '{"grants": [{"role": "investigator", "site": "seoul", "study": "study1"}], "expires": "2026-03-08T03:00:00Z", "invitation": "inv-3432ca0b5ca8"}', NULL, 'person_invited', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.PersonInvited, QorTrial.Application', '{"hash": "e14079b3b32ccefafd7989906baf099b54dca0fa75126fc2220f6e98453708f3", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (60, '4e4bdf58-0a88-4688-b5cd-d6eb4949d1e5', 'study/study1/access', 4, '{"grants": [{"role": "investigator", "site": "seoul", "study": "study1"}], "expires": "2026-03-08T03:00:00Z", "invitation": "inv-3432ca0b5ca8"}', NULL, 'person_invited', '2026-03-01 03:00:00.000003+00', '*DEFAULT*', 'QorTrial.Application.Access.PersonInvited, QorTrial.Application', '{"hash": "dd4e3fc2a16ee2cc214c2d768cb8ab6c5d28563da34893fca63907bd03a20b6e", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (66, 'c1be20ef-43f2-4d3a-b023-8dbc62c0e153', 'sign-in/usr-379e1082c3c0', 3, '{"account": "usr-379e1082c3c0"}', NULL, 'signed_out', '2026-03-01 03:00:00.000001+00', '*DEFAULT*', 'QorTrial.Application.Access.SignedOut, QorTrial.Application', '{"hash": "791df10886d55ff8d9e014d60068b96a810a289446aa168404cc672d00fb4740", "actor": "Ward nurse (usr-379e1082c3c0)"}', false);
INSERT INTO public.mt_events VALUES (70, '5ce220a2-e261-435a-a22e-1f907ba9a35b', 'invitation/inv-558dee9e33d8', 1, '{"grants": [{"role": "monitor", "site": null, "study": "study1"}], "expires": "2026-03-08T03:00:00Z", "invitation": "inv-558dee9e33d8"}', NULL, 'person_invited', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.PersonInvited, QorTrial.Application', '{"hash": "d790fd4c9de4c597b18b60105a0840a37a48085dda3a4ade715d3e7fc7461fa7", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (71, 'd577e4b8-12b5-4ecc-b36f-394b07077c2f', 'study/study1/access', 6, '{"grants": [{"role": "monitor", "site": null, "study": "study1"}], "expires": "2026-03-08T03:00:00Z", "invitation": "inv-558dee9e33d8"}', NULL, 'person_invited', '2026-03-01 03:00:00.000005+00', '*DEFAULT*', 'QorTrial.Application.Access.PersonInvited, QorTrial.Application', '{"hash": "d672fa77d212ad398717bab67114a3a56f91cd770b09f6f699342f26e19d22c9", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (74, '5d4b5595-865a-4182-a990-f562fa9f3978', 'account/svc-3c9c51fb265e', 1, '{"name": "Synthetic", "grants": [{"role": "monitor", "site": null, "study": "study1"}], "account": "svc-3c9c51fb265e"}', NULL, 'service_account_created', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Access.ServiceAccountCreated, QorTrial.Application', '{"hash": "9e49f33ca46eb95423768938ddda7d3343b8d80d4ff6cf29819f49fbb67af2aa", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (75, 'fe3a9545-dc39-489e-a19c-7d518e18f96c', 'study/study1/access', 8, '{"name": "Synthetic", "reason": null, "account": "svc-3c9c51fb265e", "granted": [{"role": "monitor", "site": null, "study": "study1"}], "withdrawn": [], "invitation": null}', NULL, 'grants_changed', '2026-03-01 03:00:00.000007+00', '*DEFAULT*', 'QorTrial.Application.Access.GrantsChanged, QorTrial.Application', '{"hash": "1ba7c65f8aec576598aeef5abdce7a1dd6c0df333ddbce5f8f80cd91a3b570e3", "actor": "admin (svc-first)"}', false);
INSERT INTO public.mt_events VALUES (79, '6a289969-0780-45af-90e5-3e44fa4b7ac6', 'study/study1/exports', 1, '{"asOf": null, "name": "scores.csv", "sites": null}', NULL, 'data_exported', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Audit.DataExported, QorTrial.Application', '{"hash": "eaeb0dfe1fb1a4e94a7340ca547f7687b9e9b980ee000007a50a42e98f084e23", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (81, 'ec874c94-a7a3-495e-b784-2045f05de1c3', 'study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', 10, '{"fields": {"height": {"new": 160, "old": null}}, "reason": null, "failedCriteria": []}', NULL, 'fields_recorded', '2026-03-01 03:00:00.000008+00', '*DEFAULT*', 'QorTrial.Domain.Participants.Events.FieldsRecorded, QorTrial.Domain', '{"hash": "7b879916dbe4295c49f2ad61fe0cc0b343e1796c6b211b2e5481f204a6c9f7f7", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_events VALUES (82, '04b52d30-775f-48a9-bfeb-4bff34590378', 'study/study1/seals', 1, '{}', NULL, 'seal_requested', '2026-03-01 03:00:00+00', '*DEFAULT*', 'QorTrial.Application.Audit.SealRequested, QorTrial.Application', '{"hash": "65053d1bb79d2001339e227c0377487f75ab900d3528c7ec5fc00c55fffef7e7", "actor": "manager (svc-6f65127df791)"}', false);
INSERT INTO public.mt_streams VALUES ('account/svc-6f65127df791', NULL, 1, '2026-12-21 10:27:12.203231+00', '2026-12-21 10:27:12.203231+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('account/svc-first', NULL, 2, '2026-12-21 10:27:12.245546+00', '2026-12-21 10:27:10.812423+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/participant/01a2982419777370b5f67038c7f6df28', NULL, 29, '2026-12-21 10:27:14.186846+00', '2026-12-21 10:27:12.478928+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('invitation/inv-558dee9e33d8', NULL, 2, '2026-12-21 10:27:14.209229+00', '2026-12-21 10:27:14.195222+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('account/svc-3c9c51fb265e', NULL, 2, '2026-12-21 10:27:14.247523+00', '2026-12-21 10:27:14.230742+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/access', NULL, 9, '2026-12-21 10:27:14.247523+00', '2026-12-21 10:27:12.203231+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/exports', NULL, 1, '2026-12-21 10:27:14.515347+00', '2026-12-21 10:27:14.515347+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/cuts', NULL, 1, '2026-12-21 10:27:14.580333+00', '2026-12-21 10:27:14.580333+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/participant/01a298241bc575ae98d6cc06fe71fbad', NULL, 10, '2026-12-21 10:27:14.684911+00', '2026-12-21 10:27:12.967406+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/seals', NULL, 1, '2026-12-21 10:27:14.703331+00', '2026-12-21 10:27:14.703331+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/participant/01a298241c88771698ac4b3fd0846ec4', NULL, 4, '2026-12-21 10:27:13.362895+00', '2026-12-21 10:27:13.190621+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1', NULL, 5, '2026-12-21 10:27:13.406477+00', '2026-12-21 10:27:12.096224+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/wording', NULL, 1, '2026-12-21 10:27:13.478747+00', '2026-12-21 10:27:13.478747+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/link/link-d04f7adf92ba', NULL, 2, '2026-12-21 10:27:13.592068+00', '2026-12-21 10:27:13.551257+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/contact/01a2982419777370b5f67038c7f6df28', NULL, 2, '2026-12-21 10:27:13.712811+00', '2026-12-21 10:27:13.643253+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/alert-rule/rule-09afad10962d', NULL, 2, '2026-12-21 10:27:13.793818+00', '2026-12-21 10:27:13.760932+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('account/svc-de270cc7ec22', NULL, 1, '2026-12-21 10:27:13.811127+00', '2026-12-21 10:27:13.811127+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('study/study1/refusals', NULL, 1, '2026-12-21 10:27:13.940685+00', '2026-12-21 10:27:13.940685+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('invitation/inv-3432ca0b5ca8', NULL, 1, '2026-12-21 10:27:13.957436+00', '2026-12-21 10:27:13.957436+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('account/usr-379e1082c3c0', NULL, 1, '2026-12-21 10:27:13.992267+00', '2026-12-21 10:27:13.992267+00', '*DEFAULT*', 0, false);
INSERT INTO public.mt_streams VALUES ('sign-in/usr-379e1082c3c0', NULL, 4, '2026-12-21 10:27:14.136046+00', '2026-12-21 10:27:13.992267+00', '*DEFAULT*', 0, false);
INSERT INTO public.qortrial_store VALUES (true, 1, 1);
INSERT INTO wolverine.wolverine_incoming_envelopes VALUES ('08df5f4c-fa00-d4c0-c64e-996447300000', 'Scheduled', 0, '2027-01-16 22:27:12.642187+00', 0, '\x95d400fa4c5fdf480c00000006736f7572636508716f72747269616c0c6d6573736167652d747970650f7061727469636970616e742d647565097265706c792d757269106c6f63616c3a2f2f7265706c6965732f0c636f6e74656e742d74797065106170706c69636174696f6e2f6a736f6e0e636f7272656c6174696f6e2d69642033373030353838303161306630616661353863343963343837396333346130350f636f6e766572736174696f6e2d69642430386466356634632d663966612d353936662d633634652d3939363434373330303030300b64657374696e6174696f6e186c6f63616c3a2f2f7061727469636970616e742d6475652f09706172656e742d69643730302d33373030353838303161306630616661353863343963343837396333346130352d386661383065626364353861333564652d30320974656e616e742d6964092a44454641554c542a1661636365707465642d636f6e74656e742d7479706573106170706c69636174696f6e2f6a736f6e0269642430386466356634632d666130302d643463302d633634652d3939363434373330303030300c74696d652d746f2d73656e641b323032372d30312d31365432323a32373a31322e363432313837365d0000007b227374756479223a22737475647931222c226b6579223a223031613239383234313937373733373062356636373033386337663664663238222c22647565223a22323032362d30332d32375431353a30303a30302b30303a3030227d', 'participant-due', 'local://participant-due/', NULL);
INSERT INTO wolverine.wolverine_incoming_envelopes VALUES ('08df5f4c-fa01-bfda-c64e-996447300000', 'Scheduled', 0, '2026-12-24 10:27:12.647187+00', 0, '\xb5bf01fa4c5fdf480c00000006736f7572636508716f72747269616c0c6d6573736167652d747970650a6e6f746963652d647565097265706c792d757269106c6f63616c3a2f2f7265706c6965732f0c636f6e74656e742d74797065106170706c69636174696f6e2f6a736f6e0e636f7272656c6174696f6e2d69642033373030353838303161306630616661353863343963343837396333346130350f636f6e766572736174696f6e2d69642430386466356634632d663966612d353936662d633634652d3939363434373330303030300b64657374696e6174696f6e136c6f63616c3a2f2f6e6f746963652d6475652f09706172656e742d69643730302d33373030353838303161306630616661353863343963343837396333346130352d386661383065626364353861333564652d30320974656e616e742d6964092a44454641554c542a1661636365707465642d636f6e74656e742d7479706573106170706c69636174696f6e2f6a736f6e0269642430386466356634632d666130312d626664612d633634652d3939363434373330303030300c74696d652d746f2d73656e641b323032362d31322d32345431303a32373a31322e36343731383730700000007b227374756479223a22737475647931222c226b6579223a223031613239383234313937373733373062356636373033386337663664663238222c22647565223a22323032362d30332d30345430333a30303a30302e3030303030322b30303a3030222c2261726d73223a6e756c6c7d', 'notice-due', 'local://notice-due/', NULL);
INSERT INTO wolverine.wolverine_incoming_envelopes VALUES ('08df5f4c-fa28-af2c-c64e-996447300000', 'Scheduled', 0, '2027-01-16 22:27:12.90234+00', 0, '\x08af28fa4c5fdf480c00000006736f7572636508716f72747269616c0c6d6573736167652d747970650f7061727469636970616e742d647565097265706c792d757269106c6f63616c3a2f2f7265706c6965732f0c636f6e74656e742d74797065106170706c69636174696f6e2f6a736f6e0e636f7272656c6174696f6e2d69642062343966366438313336666164393565396163623934396234313162323764370f636f6e766572736174696f6e2d69642430386466356634632d666132372d343338332d633634652d3939363434373330303030300b64657374696e6174696f6e186c6f63616c3a2f2f7061727469636970616e742d6475652f09706172656e742d69643730302d62343966366438313336666164393565396163623934396234313162323764372d383239633434666634303263396162342d30320974656e616e742d6964092a44454641554c542a1661636365707465642d636f6e74656e742d7479706573106170706c69636174696f6e2f6a736f6e0269642430386466356634632d666132382d616632632d633634652d3939363434373330303030300c74696d652d746f2d73656e641b323032372d30312d31365432323a32373a31322e393032333430325d0000007b227374756479223a22737475647931222c226b6579223a223031613239383234313937373733373062356636373033386337663664663238222c22647565223a22323032362d30332d32375431353a30303a30302b30303a3030227d', 'participant-due', 'local://participant-due/', NULL);
INSERT INTO wolverine.wolverine_incoming_envelopes VALUES ('08df5f4c-fa64-87a1-c64e-996447300000', 'Scheduled', 0, '2026-12-21 10:27:43.294546+00', 0, '\x7a8764fa4c5fdf480c00000006736f7572636508716f72747269616c0c6d6573736167652d747970650973776565702d647565097265706c792d757269106c6f63616c3a2f2f7265706c6965732f0c636f6e74656e742d74797065106170706c69636174696f6e2f6a736f6e0e636f7272656c6174696f6e2d69642038366637303833336535386132306134316235626361373361616361656630340f636f6e766572736174696f6e2d69642430386466356634632d666136312d336433342d633634652d3939363434373330303030300b64657374696e6174696f6e126c6f63616c3a2f2f73776565702d6475652f09706172656e742d69643730302d38366637303833336535386132306134316235626361373361616361656630342d373136323132613631373563613764642d30320974656e616e742d6964092a44454641554c542a1661636365707465642d636f6e74656e742d7479706573106170706c69636174696f6e2f6a736f6e0269642430386466356634632d666136342d383761312d633634652d3939363434373330303030300c74696d652d746f2d73656e641b323032362d31322d32315431303a32373a34332e323934353436312d0000007b227374756479223a22737475647931222c2273697465223a227379646e6579222c226166746572223a22227d', 'sweep-due', 'local://sweep-due/', NULL);
INSERT INTO wolverine.wolverine_incoming_envelopes VALUES ('08df5f4c-faa0-a11f-c64e-996447300000', 'Scheduled', 0, '2027-01-01 22:27:13.688413+00', 0, '\xfea0a0fa4c5fdf480b00000006736f7572636508716f72747269616c0c6d6573736167652d747970650a6e6f746963652d647565097265706c792d757269106c6f63616c3a2f2f7265706c6965732f0c636f6e74656e742d74797065106170706c69636174696f6e2f6a736f6e0e636f7272656c6174696f6e2d69642031326665613839643462333761626666333963363935633064643339666161310f636f6e766572736174696f6e2d69642430386466356634632d666139352d376464352d633634652d3939363434373330303030300b64657374696e6174696f6e136c6f63616c3a2f2f6e6f746963652d6475652f0974656e616e742d6964092a44454641554c542a1661636365707465642d636f6e74656e742d7479706573106170706c69636174696f6e2f6a736f6e0269642430386466356634632d666161302d613131662d633634652d3939363434373330303030300c74696d652d746f2d73656e641b323032372d30312d30315432323a32373a31332e36383834313338690000007b227374756479223a22737475647931222c226b6579223a223031613239383234313937373733373062356636373033386337663664663238222c22647565223a22323032362d30332d31325431353a30303a30302b30303a3030222c2261726d73223a6e756c6c7d', 'notice-due', 'local://notice-due/', NULL);
INSERT INTO wolverine.wolverine_incoming_envelopes VALUES ('08df5f4c-fa98-5f37-c64e-996447300000', 'Handled', 0, NULL, 0, '\x145f98fa4c5fdf480b00000006736f7572636508716f72747269616c0c6d6573736167652d747970650a6e6f746963652d647565097265706c792d757269106c6f63616c3a2f2f7265706c6965732f0c636f6e74656e742d74797065106170706c69636174696f6e2f6a736f6e0e636f7272656c6174696f6e2d69642031326665613839643462333761626666333963363935633064643339666161310f636f6e766572736174696f6e2d69642430386466356634632d666139352d376464352d633634652d3939363434373330303030300b64657374696e6174696f6e136c6f63616c3a2f2f6e6f746963652d6475652f09706172656e742d69643730302d31326665613839643462333761626666333963363935633064643339666161312d373434656664333432343834643864662d30320974656e616e742d6964092a44454641554c542a1661636365707465642d636f6e74656e742d7479706573106170706c69636174696f6e2f6a736f6e0269642430386466356634632d666139382d356633372d633634652d393936343437333030303030660000007b227374756479223a22737475647931222c226b6579223a223031613239383234313937373733373062356636373033386337663664663238222c22647565223a22323032362d30332d30315430333a30303a30302b30303a3030222c2261726d73223a317d', 'notice-due', 'local://notice-due/', '2026-12-21 10:32:13.707+00');
INSERT INTO wolverine.wolverine_incoming_envelopes VALUES ('08df5f4c-fab0-68c8-c64e-996447300000', 'Handled', 0, NULL, 0, '\xae68b0fa4c5fdf480b00000006736f7572636508716f72747269616c0c6d6573736167652d747970650e64656c697665726965732d647565097265706c792d757269106c6f63616c3a2f2f7265706c6965732f0c636f6e74656e742d74797065106170706c69636174696f6e2f6a736f6e0e636f7272656c6174696f6e2d69642033306136316561623238316565333964623735666661613262393765386139660f636f6e766572736174696f6e2d69642430386466356634632d666161642d636430362d633634652d3939363434373330303030300b64657374696e6174696f6e176c6f63616c3a2f2f64656c697665726965732d6475652f09706172656e742d69643730302d33306136316561623238316565333964623735666661613262393765386139662d616236323931303264326461313034372d30320974656e616e742d6964092a44454641554c542a1661636365707465642d636f6e74656e742d7479706573106170706c69636174696f6e2f6a736f6e0269642430386466356634632d666162302d363863382d633634652d3939363434373330303030304f0000007b227374756479223a22737475647931222c2272756c65223a2272756c652d303961666164313039363264222c22647565223a22323032362d30332d30315430333a30303a30302b30303a3030227d', 'deliveries-due', 'local://deliveries-due/', '2026-12-21 10:32:13.85+00');
SELECT pg_catalog.setval('public.mt_events_sequence', 82, true);
SELECT pg_catalog.setval('wolverine.wolverine_node_records_id_seq', 2, true);
SELECT pg_catalog.setval('wolverine.wolverine_nodes_node_number_seq', 1, false);
ALTER TABLE ONLY public.audit_trail
    ADD CONSTRAINT audit_trail_pkey PRIMARY KEY (study, recorded, sequence);
ALTER TABLE ONLY public.mt_event_progression
    ADD CONSTRAINT pk_mt_event_progression PRIMARY KEY (name);
ALTER TABLE ONLY public.mt_doc_alert_burst
    ADD CONSTRAINT pkey_mt_doc_alert_burst_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_alert_rule
    ADD CONSTRAINT pkey_mt_doc_alert_rule_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_api_token
    ADD CONSTRAINT pkey_mt_doc_api_token_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_browser_session
    ADD CONSTRAINT pkey_mt_doc_browser_session_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_contact
    ADD CONSTRAINT pkey_mt_doc_contact_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_deadletterevent
    ADD CONSTRAINT pkey_mt_doc_deadletterevent_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_delivery
    ADD CONSTRAINT pkey_mt_doc_delivery_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_deviation
    ADD CONSTRAINT pkey_mt_doc_deviation_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_draft
    ADD CONSTRAINT pkey_mt_doc_draft_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_envelope
    ADD CONSTRAINT pkey_mt_doc_envelope_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_form
    ADD CONSTRAINT pkey_mt_doc_form_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_import_job
    ADD CONSTRAINT pkey_mt_doc_import_job_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_import_verdict
    ADD CONSTRAINT pkey_mt_doc_import_verdict_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_invitation
    ADD CONSTRAINT pkey_mt_doc_invitation_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_link
    ADD CONSTRAINT pkey_mt_doc_link_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_login
    ADD CONSTRAINT pkey_mt_doc_login_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_participant
    ADD CONSTRAINT pkey_mt_doc_participant_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_participant_key
    ADD CONSTRAINT pkey_mt_doc_participant_key_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_protection_key
    ADD CONSTRAINT pkey_mt_doc_protection_key_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_query
    ADD CONSTRAINT pkey_mt_doc_query_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_remembered_answer
    ADD CONSTRAINT pkey_mt_doc_remembered_answer_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_score
    ADD CONSTRAINT pkey_mt_doc_score_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_seal
    ADD CONSTRAINT pkey_mt_doc_seal_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_seal_key
    ADD CONSTRAINT pkey_mt_doc_seal_key_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_tally
    ADD CONSTRAINT pkey_mt_doc_tally_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_doc_work
    ADD CONSTRAINT pkey_mt_doc_work_id PRIMARY KEY (id);
ALTER TABLE ONLY public.mt_event_projection_floors
    ADD CONSTRAINT pkey_mt_event_projection_floors_name_tenant_id PRIMARY KEY (name, tenant_id);
ALTER TABLE ONLY public.mt_events
    ADD CONSTRAINT pkey_mt_events_seq_id PRIMARY KEY (seq_id);
ALTER TABLE ONLY public.mt_high_water_skips
    ADD CONSTRAINT pkey_mt_high_water_skips_ending_sequence PRIMARY KEY (ending_sequence);
ALTER TABLE ONLY public.mt_streams
    ADD CONSTRAINT pkey_mt_streams_id PRIMARY KEY (id);
ALTER TABLE ONLY public.qortrial_store
    ADD CONSTRAINT qortrial_store_pkey PRIMARY KEY (one);
ALTER TABLE ONLY wolverine.wolverine_agent_restrictions
    ADD CONSTRAINT pkey_wolverine_agent_restrictions_id PRIMARY KEY (id);
ALTER TABLE ONLY wolverine.wolverine_control_queue
    ADD CONSTRAINT pkey_wolverine_control_queue_id PRIMARY KEY (id);
ALTER TABLE ONLY wolverine.wolverine_dead_letter_history
    ADD CONSTRAINT pkey_wolverine_dead_letter_history_id PRIMARY KEY (id);
ALTER TABLE ONLY wolverine.wolverine_dead_letters
    ADD CONSTRAINT pkey_wolverine_dead_letters_id PRIMARY KEY (id);
ALTER TABLE ONLY wolverine.wolverine_incoming_envelopes
    ADD CONSTRAINT pkey_wolverine_incoming_envelopes_id PRIMARY KEY (id);
ALTER TABLE ONLY wolverine.wolverine_node_assignments
    ADD CONSTRAINT pkey_wolverine_node_assignments_id PRIMARY KEY (id);
ALTER TABLE ONLY wolverine.wolverine_node_records
    ADD CONSTRAINT pkey_wolverine_node_records_id PRIMARY KEY (id);
ALTER TABLE ONLY wolverine.wolverine_nodes
    ADD CONSTRAINT pkey_wolverine_nodes_id PRIMARY KEY (id);
ALTER TABLE ONLY wolverine.wolverine_outgoing_envelopes
    ADD CONSTRAINT pkey_wolverine_outgoing_envelopes_id PRIMARY KEY (id);
CREATE INDEX audit_trail_actor ON public.audit_trail USING btree (study, actor, recorded, sequence);
CREATE INDEX audit_trail_key ON public.audit_trail USING btree (key);
CREATE INDEX audit_trail_site ON public.audit_trail USING btree (study, site, recorded, sequence);
CREATE INDEX audit_trail_type ON public.audit_trail USING btree (study, type, recorded, sequence);
CREATE INDEX mt_doc_browser_session_idx_account ON public.mt_doc_browser_session USING btree (((data ->> 'account'::text)));
CREATE INDEX mt_doc_contact_idx_study ON public.mt_doc_contact USING btree (((data ->> 'study'::text)));
CREATE INDEX mt_doc_delivery_idx_lane ON public.mt_doc_delivery USING btree (((data ->> 'lane'::text)), ((data ->> 'state'::text)), ((data ->> 'order'::text)));
CREATE INDEX mt_doc_delivery_idx_log ON public.mt_doc_delivery USING btree (((data ->> 'study'::text)), ((data ->> 'order'::text)));
CREATE INDEX mt_doc_deviation_idx_study_id ON public.mt_doc_deviation USING btree (study, id);
CREATE INDEX mt_doc_deviation_idx_study_site_id ON public.mt_doc_deviation USING btree (study, site, id);
CREATE INDEX mt_doc_deviation_idx_study_state_id ON public.mt_doc_deviation USING btree (study, state, id) WHERE (state IS NOT NULL);
CREATE INDEX mt_doc_draft_idx_participant_key ON public.mt_doc_draft USING btree (((data ->> 'participantKey'::text)));
CREATE INDEX mt_doc_form_idx_study_id ON public.mt_doc_form USING btree (study, id);
CREATE INDEX mt_doc_form_idx_study_site_id ON public.mt_doc_form USING btree (study, site, id);
CREATE INDEX mt_doc_form_idx_study_state_id ON public.mt_doc_form USING btree (study, state, id) WHERE (state IS NOT NULL);
CREATE INDEX mt_doc_link_idx_participant_key ON public.mt_doc_link USING btree (((data ->> 'participantKey'::text)));
CREATE INDEX mt_doc_login_idx_account ON public.mt_doc_login USING btree (((data ->> 'account'::text)));
CREATE INDEX mt_doc_participant_idx_study_id ON public.mt_doc_participant USING btree (study, id);
CREATE INDEX mt_doc_participant_idx_study_site_id ON public.mt_doc_participant USING btree (study, site, id);
CREATE INDEX mt_doc_participant_idx_study_state_id ON public.mt_doc_participant USING btree (study, state, id) WHERE (state IS NOT NULL);
CREATE INDEX mt_doc_query_idx_study_id ON public.mt_doc_query USING btree (study, id);
CREATE INDEX mt_doc_query_idx_study_site_id ON public.mt_doc_query USING btree (study, site, id);
CREATE INDEX mt_doc_query_idx_study_state_id ON public.mt_doc_query USING btree (study, state, id) WHERE (state IS NOT NULL);
CREATE INDEX mt_doc_score_idx_study_id ON public.mt_doc_score USING btree (study, id);
CREATE INDEX mt_doc_score_idx_study_site_id ON public.mt_doc_score USING btree (study, site, id);
CREATE INDEX mt_doc_score_idx_study_state_id ON public.mt_doc_score USING btree (study, state, id) WHERE (state IS NOT NULL);
CREATE INDEX mt_doc_work_idx_study_id ON public.mt_doc_work USING btree (study, id);
CREATE INDEX mt_doc_work_idx_study_site_id ON public.mt_doc_work USING btree (study, site, id);
CREATE INDEX mt_doc_work_idx_study_state_id ON public.mt_doc_work USING btree (study, state, id) WHERE (state IS NOT NULL);
CREATE UNIQUE INDEX pk_mt_events_stream_and_version ON public.mt_events USING btree (stream_id, version);
CREATE INDEX idx_wolverine_dead_letter_history_last_replayed_at ON wolverine.wolverine_dead_letter_history USING btree (last_replayed_at);
CREATE INDEX idx_wolverine_dead_letters_failure_group ON wolverine.wolverine_dead_letters USING btree (failure_group);
CREATE INDEX idx_wolverine_dead_letters_replayable ON wolverine.wolverine_dead_letters USING btree (replayable) WHERE (replayable = true);
CREATE INDEX idx_wolverine_incoming_envelopes_keep_until ON wolverine.wolverine_incoming_envelopes USING btree (keep_until) WHERE ((status)::text = 'Handled'::text);
CREATE INDEX idx_wolverine_incoming_envelopes_owner ON wolverine.wolverine_incoming_envelopes USING btree (owner_id) WHERE (owner_id <> 0);
CREATE INDEX idx_wolverine_incoming_envelopes_recover ON wolverine.wolverine_incoming_envelopes USING btree (received_at) WHERE (((status)::text = 'Incoming'::text) AND (owner_id = 0));
CREATE INDEX idx_wolverine_incoming_envelopes_scheduled ON wolverine.wolverine_incoming_envelopes USING btree (execution_time) WHERE ((status)::text = 'Scheduled'::text);
CREATE INDEX idx_wolverine_outgoing_envelopes_owner ON wolverine.wolverine_outgoing_envelopes USING btree (owner_id) WHERE (owner_id <> 0);
CREATE INDEX idx_wolverine_outgoing_envelopes_recover ON wolverine.wolverine_outgoing_envelopes USING btree (destination) WHERE (owner_id = 0);
CREATE TRIGGER qortrial_append_only BEFORE DELETE OR TRUNCATE ON public.mt_events FOR EACH STATEMENT EXECUTE FUNCTION public.qortrial_refuse_change();
CREATE TRIGGER qortrial_only_redaction BEFORE UPDATE ON public.mt_events FOR EACH ROW EXECUTE FUNCTION public.qortrial_refuse_change();
CREATE TRIGGER qortrial_skip_unchanged BEFORE UPDATE OF owner_id ON wolverine.wolverine_incoming_envelopes FOR EACH ROW WHEN ((((old.status)::text = 'Scheduled'::text) AND (old.owner_id = 0))) EXECUTE FUNCTION suppress_redundant_updates_trigger();
ALTER TABLE ONLY public.mt_events
    ADD CONSTRAINT fkey_mt_events_stream_id FOREIGN KEY (stream_id) REFERENCES public.mt_streams(id) ON DELETE CASCADE;
ALTER TABLE ONLY wolverine.wolverine_node_assignments
    ADD CONSTRAINT fkey_wolverine_node_assignments_node_id FOREIGN KEY (node_id) REFERENCES wolverine.wolverine_nodes(id) ON DELETE CASCADE;
