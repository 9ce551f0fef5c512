"""What reads bytes from outside: NMEA, MQTT and DNS."""

import random
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from suntrack.virtual.wired.gps import rmc, sentence
from suntrack_firmware.links.net import packets
from suntrack_firmware.links.nmea import NmeaReader
from tests.support.model_broker import message, with_length
from tests.support.rig import unix

NOON = unix("2026-06-21T12:00:05Z")
PLACE = "3318.6000,N,04421.6000,E"
GOOD = f"GPRMC,120005.00,A,{PLACE},0.1,,210626,,,A"
GGA, ZDA = f"GNGGA,120005.00,{PLACE},1,08,0.9,34.0,M,,M,,", "GNZDA,120005.00,21,06,2026,00,00"


def fix_in(*bodies):
    return NmeaReader().feed(b"".join(map(sentence, bodies)))


@pytest.mark.parametrize(
    "bodies",
    [
        *([talker + GOOD[2:]] for talker in ("GP", "GN", "GL", "GA", "GB", "BD", "GQ")),
        [f"GPRMC,120005,A,{PLACE},0.1,,210626,,"],
        ["GNRMC,120004.999,A,3318.600000000,N,04421.600000000,E,0.000000,123.4567,210626,003.0,E,D,V"],
        [GGA, ZDA],
        [ZDA, "GPGSV,1,1,00", GGA],
    ],
)
def test_the_forms_of_a_fix(bodies):
    assert fix_in(*bodies) == (NOON, pytest.approx(33.31), pytest.approx(44.36))


@pytest.mark.parametrize(
    "bodies",
    [
        [GOOD.replace(",A,", ",V,")],
        *([GOOD[:-1] + mode] for mode in "NEMS"),
        *([GOOD.replace("210626", date)] for date in ("", "2208-1", "310626", "001326", "2106 6")),
        *(
            [GOOD.replace("120005.00", time)]
            for time in ("", "240000", "126000", "235960", "12005", "1200055")
        ),
        *([GOOD.replace(PLACE, place)] for place in (",,,", "9100.0,N,0.0,E", "3318.6,,04421.6,E")),
        ["PG" + GOOD[2:]],
        [GOOD[:30]],
        [ZDA],
        [GGA],
        [GGA.replace("120005", "120004"), ZDA],
        *([GGA.replace("E,1,", f"E,{quality},"), ZDA] for quality in ("", 0, 6, 7, 8)),
    ],
)
def test_what_is_no_fix(bodies):
    assert fix_in(*bodies) is None


def test_two_digit_years_run_from_1980():
    assert datetime.fromtimestamp(fix_in(GOOD.replace("210626", "220899"))[0], UTC).year == 1999


def pieces(data, rng):
    while data:
        size = rng.choice([1, 2, 7, 80, 256])
        yield data[:size]
        data = data[size:]


@given(
    st.integers(315964800, 3471292799), st.floats(-90, 90), st.floats(-180, 180), st.binary(), st.randoms()
)
def test_a_fix_is_found_after_any_noise_however_it_is_cut(time, latitude, longitude, noise, rng):
    reader = NmeaReader()
    fixes = [
        fix for piece in pieces(noise + rmc(time, latitude, longitude), rng) if (fix := reader.feed(piece))
    ]
    assert fixes == [(time, pytest.approx(latitude, abs=1e-5), pytest.approx(longitude, abs=1e-5))]


def test_no_flipped_bit_gives_another_fix():
    line = sentence(GOOD)
    for bit in range(8 * len(line)):
        flipped = (int.from_bytes(line) ^ 1 << bit).to_bytes(len(line))
        assert NmeaReader().feed(flipped) in (None, fix_in(GOOD))


@pytest.mark.parametrize(
    ("length", "digits"),
    [(127, "7f"), (128, "8001"), (16_383, "ff7f"), (16_384, "808001"), (2_097_152, "80808001")],
)
def test_lengths_are_those_of_the_specifications_table(length, digits):
    assert packets.publish("t", bytes(length - 3), True).hex().startswith(f"31{digits}000174")


def packets_in(data, rng):
    reader, found = packets.PacketReader(), []
    for piece in pieces(data, rng):
        reader.feed(piece)
        found += iter(reader.take, None)
        assert len(reader._held) < packets.MAX_INCOMING + 3
    return found


@given(
    st.lists(st.tuples(st.integers(16, 255), st.sampled_from([0, 1, 127, 128, 512, 513, 3000]))),
    st.integers(),
)
def test_packets_come_whole_however_they_are_cut_and_long_ones_are_passed_over(shapes, seed):
    rng = random.Random(seed)
    sent = [(head, rng.randbytes(length)) for head, length in shapes]
    found = packets_in(b"".join(with_length(*packet) for packet in sent), rng)
    assert found == [packet if len(packet[1]) <= 512 else (0, b"") for packet in sent]


def test_only_a_live_message_on_the_topic_is_a_command():
    def payload(packet):
        return packets.payload_in(packet[0], packet[2:], "a/b")

    assert payload(message("a/b", b"stow")) == b"stow"
    assert payload(message("a/b", b"stow", retain=True)) is payload(message("a/bc", b"stow")) is None


def mangled(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.randrange(len(data) + 1)
        new = rng.choice(
            [b"", b",", b".", b"-", b"*", b"$", b"\xff", b"9" * 30, rng.randbytes(1), b"%d" % at]
        )
        data[at : at + rng.choice([0, 1, 1, 6])] = new
    return bytes(data)


@pytest.mark.parametrize("rounds", [2000, pytest.param(2_000_000, marks=pytest.mark.soak)])
def test_mangled_input_is_never_a_crash_or_an_impossible_value(online, rounds):
    rng, reader, fixes = random.Random(rounds), NmeaReader(), 0
    dns = online()[0].runtime.load("suntrack_firmware.links.net.dns")
    asked = dns.query("broker.example", b"ab")
    answer = b"ab\x81\x80\0\1\0\1\0\0\0\0" + asked[12:] + b"\xc0\x0c\0\1\0\1\0\0\0\x3c\0\4\xc0\0\2\7"
    assert dns.address_in(answer, asked) == "192.0.2.7"
    for _ in range(rounds):
        body = mangled(rng.choice([GOOD, GGA, ZDA]).encode(), rng)
        checksum = 0
        for byte in body:
            checksum ^= byte
        if fix := reader.feed(b"$%s*%02x\n" % (body, checksum)):
            fixes += 1
            assert (315532800 <= fix[0] <= 4102444800, abs(fix[1]) <= 90, abs(fix[2]) <= 180) == (True,) * 3
        try:
            found = packets_in(mangled(message("a/b", b"stow") * 3, rng), rng)
            assert all(len(body) <= packets.MAX_INCOMING for _, body in found)
        except ValueError as error:
            assert "five bytes" in str(error)
        assert (dns.address_in(mangled(answer, rng), asked) or "...").count(".") == 3
    assert fixes > rounds / 20
