#!/usr/bin/env python3
"""Verifies a QorTrial audit export as docs/audit-format.md describes, with the standard library alone.

Usage: verify-audit.py EXPORT [SEAL]. Exits with 0 if it verifies, 1 if not, and 2 for wrong usage.
"""
import base64
import hashlib
import hmac
import io
import json
import re
import sys
from collections import deque
from decimal import Decimal
from fractions import Fraction

# The curve P-256: its prime, its order and its generator.
P = 2**256 - 2**224 + 2**192 + 2**96 - 1
N = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551
G = (
    0x6B17D1F2E12C4247F8BCE6E563A440F277037D812DEB33A0F4A13945D898C296,
    0x4FE342E2FE1A7F9B8EE7EB4A7C0F9E162BCE33576B315ECECBB6406837BF51F5,
)
MEMBERS = {"sequence", "stream", "version", "type", "actor", "recordedAt", "data", "hash", "salts"}
UNREADABLE = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, StopIteration)

Point = tuple[int, int] | None


def require(holds: object, problem: str) -> None:
    if not holds:
        sys.exit(f"Not verified: {ascii(problem)[1:-1]}")


def sha256(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def parse(text: str) -> dict:
    def members(pairs: list) -> dict:
        if len(dict(pairs)) != len(pairs):
            raise ValueError("a member is given twice")
        return dict(pairs)

    return json.loads(text, parse_float=Decimal, object_pairs_hook=members)


def canonical(value: object, salts: dict, redacted: dict, pointer: str = "") -> str:
    def below(step: object, member: object) -> str:
        return canonical(member, salts, redacted, pointer + "/" + str(step).replace("~", "~0").replace("/", "~1"))

    if isinstance(value, dict):
        keys = sorted(value, key=lambda key: key.encode("utf-16-be"))
        return "{" + ",".join(json.dumps(key, ensure_ascii=False) + ":" + below(key, value[key]) for key in keys) + "}"
    if isinstance(value, list):
        return "[" + ",".join(below(index, element) for index, element in enumerate(value)) + "]"
    if isinstance(value, Decimal):
        number = value if value == value.to_integral_value() else Decimal(repr(float(value)))
        return str(int(number)) if number == number.to_integral_value() else format(number, "f")
    if isinstance(value, str) and pointer in salts:
        return "#" + sha256(f"{salts[pointer]}:{value}")
    if value == "[redacted]" and pointer in redacted:
        return "#" + redacted[pointer]
    return json.dumps(value, ensure_ascii=False)


def add(a: Point, b: Point) -> Point:
    if a is None or b is None:
        return a or b
    if a[0] == b[0] and (a[1] + b[1]) % P == 0:
        return None
    slope = (3 * a[0] ** 2 - 3) * pow(2 * a[1], -1, P) if a == b else (b[1] - a[1]) * pow(b[0] - a[0], -1, P)
    x = (slope**2 - a[0] - b[0]) % P
    return x, (slope * (a[0] - x) - a[1]) % P


def times(factor: int, point: Point) -> Point:
    return add(times(factor // 2, add(point, point)), point if factor % 2 else None) if factor else None


def is_signed(seal: dict) -> bool:
    def pair(text: str) -> tuple[int, int]:
        raw = base64.b64decode(text)
        return int.from_bytes(raw[-64:-32], "big"), int.from_bytes(raw[-32:], "big")

    digest = int(sha256(canonical({key: seal[key] for key in seal if key != "signature"}, {}, {})), 16)
    r, s = pair(seal["signature"])
    point = add(times(digest * pow(s, -1, N) % N, G), times(r * pow(s, -1, N) % N, pair(seal["publicKey"])))
    return 0 < r < N and 0 < s < N and point is not None and point[0] % N == r


class Tree:
    """A Merkle tree that holds itself against each of a seal's roots as it passes their sequence."""

    def __init__(self, marks: list[dict]) -> None:
        self.marks, self.peaks, self.count, self.sound = marks, [], 0, 0

    def add(self, sequence: int, link: str) -> None:
        self.check_before(sequence)
        node = hashlib.sha256(f"\0{sequence}:{link}".encode()).digest()
        self.count += 1
        for _ in range((self.count & -self.count).bit_length() - 1):
            node = hashlib.sha256(b"\1" + self.peaks.pop() + node).digest()
        self.peaks.append(node)

    def check_before(self, sequence: float) -> None:
        while self.marks and self.marks[0]["sequence"] < sequence:
            mark, root = self.marks.pop(0), b""
            for peak in reversed(self.peaks):
                root = hashlib.sha256(b"\1" + peak + root).digest() if root else peak
            require(
                (self.count, root.hex()) == (mark["count"], mark["root"]),
                f"the history differs from the seal after sequence {self.sound}, and no later than {mark['sequence']}",
            )
            self.sound = mark["sequence"]


class Draws:
    """One design and its seed, with the blocks or the counts of those whom it has allocated."""

    def __init__(self, design: dict) -> None:
        self.design, self.blocks, self.counts = design, {}, {}

    def among(self, weights: list[int], *label: object) -> int:
        digest = hmac.digest(self.design["seed"].encode(), "\n".join(map(str, label)).encode(), "sha256")
        left = int.from_bytes(digest, "big") % sum(weights)
        return next(place for place in range(len(weights)) if left < sum(weights[: place + 1]))

    def in_block(self, ratios: list[int], arms: str, levels: list[str]) -> int:
        stratum = arms + "\n" + "\n".join(levels)
        block, left = self.blocks.get(stratum, (0, []))
        if not any(left):
            block, sizes = block + 1, self.design["blockSizes"]
            size = sizes[self.among([1] * len(sizes), "size", block, stratum)]
            left = [ratio * (size // sum(arm["ratio"] for arm in self.design["arms"])) for ratio in ratios]
        taken = self.among(left, "place", block, sum(left), stratum)
        left[taken] -= 1
        self.blocks[stratum] = block, left
        return taken

    def minimised(self, ratios: list[int], arms: str, levels: list[str], number: int) -> int:
        def spread(level: list[int], joined: int) -> Fraction:
            shares = [Fraction(count + (arm == joined), ratios[arm]) for arm, count in enumerate(level)]
            return max(shares) - min(shares)

        counts = [self.counts.setdefault((arms, level), [0] * len(ratios)) for level in levels or [""]]
        sums = [sum(spread(level, arm) for level in counts) for arm in range(len(ratios))]
        best = self.among([ratio * (own == min(sums)) for ratio, own in zip(ratios, sums)], "tie", number)
        chances = [int(10000 * (1 - self.design["probability"])) * ratio * (arm != best) for arm, ratio in enumerate(ratios)]
        chances[best] = 10000 * (sum(ratios) - min(ratios)) - sum(chances)
        taken = self.among(chances, "coin", number)
        for level in counts:
            level[taken] += 1
        return taken


class Allocations:
    """Pairs the blind's events with their digests in the open history, and draws each allocation again."""

    def __init__(self) -> None:
        self.digests, self.hidden, self.people, self.offered = deque(), deque(), set(), {}
        self.draws, self.in_use, self.rows, self.used, self.method = None, False, {}, {}, None
        self.randomised = self.versions = self.later_designs = 0
        self.has_blind = self.unblinded = self.whole = False

    def add(self, event: dict, payload: str, place: str) -> None:
        kind, path = event["type"], event["stream"].split("/")
        if path[0] == "blind":
            self.has_blind = True
            self.hidden.append((event, payload, place))
        elif kind in ("randomisation_committed", "participant_randomised"):
            name = f"allocation {event['data']['number']}, of {event['stream']}," if "number" in event["data"] else "the design or list"
            self.digests.append((event, name, self.versions))
        self.randomised += kind == "participant_randomised"
        self.versions += kind == "protocol_published"
        self.unblinded |= kind == "study_unblinded"
        self.whole |= path[2:3] not in ([], ["participant"])
        if self.digests and self.hidden:
            (public, name, versions), (secret, digest, place) = self.digests.popleft(), self.hidden.popleft()
            name, is_allocation = f"{place}: {name}", public["type"] == "participant_randomised"
            require(public["data"]["digest"] == digest, f"{name} does not match its digest")
            require(secret["type"] in (["arm_allocated"] if is_allocation else ["design_set", "list_set"]), f"{name} is of another type")
            if is_allocation:
                self.allocate(public, secret["data"], versions, name)
            else:
                self.set_design(secret["data"], name)

    @staticmethod
    def levels(strata: dict) -> list[str]:
        return [f"{name}={strata[name]}" for name in sorted(strata)]

    def set_design(self, design: dict, name: str) -> None:
        self.later_designs += bool(self.people)
        if "rows" in design:
            rows = {tuple(self.levels(stratum["strata"])): stratum["arms"] for stratum in design["rows"]}
            require(all(rows.get(key, [])[:used] == self.rows[key][:used] for key, used in self.used.items()), f"{name} changes used rows")
            self.rows = rows
        else:
            require(not self.in_use or design["arms"] != self.draws.design["arms"], f"{name} replaces one that was in use")
            self.draws, self.in_use = Draws(design), False

    def allocate(self, event: dict, secret: dict, versions: int, name: str) -> None:
        public, key, method = event["data"], event["stream"].split("/")[-1], secret["method"]
        require(public["number"] == len(self.people) + 1 and key not in self.people, f"{name} is out of turn, or a second one")
        self.people.add(key)
        same = all(public[member] == secret[member] for member in ("number", "method", "strata"))
        require(same and key == secret["participantKey"] and public["arm"] in (None, secret["arm"]), f"{name} differs between its two streams")
        self.method = self.method or method
        offered = self.offered.setdefault((versions, public["protocolVersion"]), secret["arms"])
        require((self.method, offered) == (method, secret["arms"]), f"{name} has another method or other arms than those before it")
        if method != "external":
            require(self.draw(secret) == secret["arm"], f"{name} has another arm than the design gives")

    def draw(self, secret: dict) -> str | None:
        ids, ratios = [arm["arm"] for arm in secret["arms"]], [arm["ratio"] for arm in secret["arms"]]
        arms, levels = ",".join(f"{arm}:{ratio}" for arm, ratio in zip(ids, ratios)), self.levels(secret["strata"])
        if secret["method"] == "list":
            rows = self.rows.get(tuple(levels), [])
            for row in range(self.used.get(tuple(levels), 0), len(rows)):
                if rows[row] in ids:
                    self.used[tuple(levels)] = row + 1
                    return rows[row]
            return None
        if not self.draws or self.draws.design["method"] != secret["method"]:
            return None
        self.in_use = True
        if secret["method"] == "blocks":
            return ids[self.draws.in_block(ratios, arms, levels)]
        return ids[self.draws.minimised(ratios, arms, levels, secret["number"])]

    def finish(self) -> list[str]:
        """What to tell the reader. This verifier cannot read the protocol, so it prints the arms for them to compare."""
        if not (self.has_blind or (self.unblinded and self.whole)):
            return [f"The {self.randomised} allocations were not drawn again: the stream of the blind is not in this export."] if self.randomised else []
        for _, name, _ in self.digests:
            require(False, f"{name} is missing from the stream of the blind")
        for _, _, place in self.hidden:
            require(False, f"{place}: the history holds no digest of this event")
        done = "match their digests" if self.method == "external" else "were drawn again, and came out the same"
        return [
            f"All {self.randomised} allocations ({self.method}) {done}. Designs or lists set after the first: {self.later_designs}.",
            *(
                f"Arms on protocol version {version}, with {versions} published: " + ", ".join(f"{arm['arm']} {arm['ratio']}" for arm in arms)
                for (versions, version), arms in self.offered.items()
            ),
        ] if self.randomised else []


def read(path: str) -> io.TextIOWrapper:
    file = open(path, "rb")
    return io.TextIOWrapper(file, json.detect_encoding(file.peek(4)[:4]), errors="replace")


def read_seal(path: str) -> dict:
    try:
        with read(path) as file:
            seal = parse(file.read().strip().rstrip("\x1a"))
        require(seal["format"] == "qortrial-seal-1" and is_signed(seal), "the seal does not match its signature")
        return seal
    except UNREADABLE as failure:
        sys.exit(f"Not verified: {path} is not a seal ({failure!r})")


def verify(export: str, seal: dict | None) -> list[str]:
    tree = Tree([*seal["checkpoints"], seal] if seal else [])
    study, last, heads, unlogged = seal and seal["study"], 0, {}, {}
    allocations, count = Allocations(), 0
    with read(export) as file:
        for number, line in enumerate(file, 1):
            if not (line := line.strip("\ufeff\x1a \t\n")):
                continue
            try:
                event = parse(line)
                stream, version, salts, redacted = event["stream"], event["version"], event["salts"], event.get("redacted") or {}
                place = f"line {number}, sequence {event['sequence']}, {stream}, version {version}"
                owner = stream.split("/")[1] if stream.startswith(("study/", "blind/")) else ""
                study = owner if study is None else study
                reached, previous = heads.get(stream, (0, ""))
                payload = sha256(canonical(event["data"], salts, redacted))
                link = [previous, stream, version, event["type"], event["actor"], event["recordedAt"], payload]
                place += f", allocation {event['data']['number']}" if event["type"] in ("arm_allocated", "participant_randomised") else ""
                require(event.keys() - {"redacted"} == MEMBERS, f"{place}: unknown or missing members")
                require(owner == study, f"{place}: not of {f'the study {study}' if study else 'the accounts'}")
                require(event["sequence"] > last, f"{place}: out of order")
                require(version == reached + 1, f"{place}: version {reached + 1} should come next")
                require(sha256(canonical(link, {}, {})) == event["hash"], f"{place}: does not match its hash")
                require(all(re.fullmatch("[0-9a-f]{32}", salt) for salt in salts.values()), f"{place}: malformed salt")
                require(all(re.fullmatch("[0-9a-f]{64}", digest) for digest in redacted.values()), f"{place}: malformed digest")
                unlogged.update({(stream, version, path): place for path in redacted})
                for text in event["data"]["texts"] if event["type"] == "text_redacted" else []:
                    unlogged.pop((stream, text["version"], text["path"]), None)
                heads[stream], last = (version, event["hash"]), event["sequence"]
                allocations.add(event, payload, place)
                count += 1
                if not stream.startswith("blind/"):
                    tree.add(last, event["hash"])
            except UNREADABLE as failure:
                require(False, f"line {number}: not one whole event ({failure!r})")
    for place in unlogged.values():
        require(False, f"{place}: a text was removed, and no redaction is logged for it")
    require(study == "" or f"study/{study}" in heads, "the event that created the study is missing")
    tree.check_before(float("inf"))
    return [f"Verified: {count} events, {seal['count'] if seal else 'none'} of them sealed.", *allocations.finish()]


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or sys.argv[1].startswith("-"):
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    try:
        kept = read_seal(sys.argv[2]) if len(sys.argv) == 3 else None
        print("\n".join(ascii(line)[1:-1] for line in verify(sys.argv[1], kept)))
    except OSError as unreadable:
        sys.exit(f"Not verified: {unreadable}")
