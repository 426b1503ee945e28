#!/usr/bin/env python3
"""Verifies a QorTrial audit export as docs/audit-format.md describes, with the standard library alone.

Usage: verify-audit.py EXPORT [SEAL]. Exits with 0 if it verifies, 1 if not, and 2 for wrong usage.
"""
import base64
import hashlib
import io
import json
import re
import sys
from decimal import Decimal

# The curve P-256: its prime, its order and its generator.
P = 2**256 - 2**224 + 2**192 + 2**96 - 1
N = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551
G = (
    0x6B17D1F2E12C4247F8BCE6E563A440F277037D812DEB33A0F4A13945D898C296,
    0x4FE342E2FE1A7F9B8EE7EB4A7C0F9E162BCE33576B315ECECBB6406837BF51F5,
)
MEMBERS = {"sequence", "stream", "version", "type", "actor", "recordedAt", "data", "hash", "salts"}
UNREADABLE = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError)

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


def verify(export: str, seal: dict | None) -> int:
    tree = Tree([*seal["checkpoints"], seal] if seal else [])
    study, last, heads, unlogged = seal and seal["study"], 0, {}, {}
    with read(export) as file:
        for number, line in enumerate(file, 1):
            if not (line := line.strip("\ufeff\x1a \t\n")):
                continue
            try:
                event = parse(line)
                stream, version, salts, redacted = event["stream"], event["version"], event["salts"], event.get("redacted") or {}
                place = f"line {number}, sequence {event['sequence']}, {stream}, version {version}"
                owner = stream.split("/")[1] if stream.startswith("study/") else ""
                study = owner if study is None else study
                reached, previous = heads.get(stream, (0, ""))
                link = [previous, stream, version, event["type"], event["actor"], event["recordedAt"], sha256(canonical(event["data"], salts, redacted))]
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
                tree.add(last, event["hash"])
            except UNREADABLE as failure:
                require(False, f"line {number}: not one whole event ({failure!r})")
    for place in unlogged.values():
        require(False, f"{place}: a text was removed, and no redaction is logged for it")
    require(study == "" or f"study/{study}" in heads, "the event that created the study is missing")
    tree.check_before(float("inf"))
    return tree.count


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or sys.argv[1].startswith("-"):
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    try:
        kept = read_seal(sys.argv[2]) if len(sys.argv) == 3 else None
        print(f"Verified: {verify(sys.argv[1], kept)} events, {kept['count'] if kept else 'none'} of them sealed.")
    except OSError as unreadable:
        sys.exit(f"Not verified: {unreadable}")
