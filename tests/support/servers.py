"""Real brokers and a real time server, each on a free loopback port, and a client to watch them with."""

import getpass
import json
import shutil
import socket
import subprocess
import sys
import time

import paho.mqtt.client as paho
import pytest

USERNAME, PASSWORD = "panel", 'tr0ub4dor & "3" é'
_AMQTT = """
import asyncio, json, sys
from amqtt.broker import Broker
async def main():
    await Broker(json.loads(sys.argv[1])).start()
    await asyncio.Event().wait()
asyncio.run(main())
"""


def free_port(kind=socket.SOCK_STREAM):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def installed(program):
    return shutil.which(program) or shutil.which(program, path="/usr/sbin") or pytest.skip(f"no {program}")


def until(condition, meanwhile=lambda: time.sleep(0.02), patience_s=40):
    """What the condition gives, once that is true. The patience is for a busy machine."""
    deadline = time.monotonic() + patience_s
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        meanwhile()
    return result


class Server:
    def start(self):
        self._process = subprocess.Popen(self.command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        until(lambda: self._process.poll() is not None or self.answers())
        assert self._process.poll() is None, self.command
        return self

    def close(self):
        self._process.kill()
        self._process.wait()


class Broker(Server):
    """`port` is plain. `tls_port` has a certificate for localhost, from the authority in `folder`/ca.crt."""

    def __init__(self, kind, folder):
        import trustme

        self.port, self.tls_port, authority = free_port(), free_port(), trustme.CA()
        self.ca_file, pem, users = folder / "ca.crt", folder / "broker.pem", folder / "users"
        authority.cert_pem.write_to_path(self.ca_file)
        authority.issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(pem)
        self.command = {"amqtt": self._amqtt, "mosquitto": self._mosquitto}[kind](pem, users)

    def answers(self):
        with socket.socket() as plain, socket.socket() as secure:
            ports = (plain, self.port), (secure, self.tls_port)
            return not any(probe.connect_ex(("127.0.0.1", port)) for probe, port in ports)

    def _amqtt(self, pem, users):
        from argon2 import PasswordHasher

        users.write_text(f"{USERNAME}:{PasswordHasher(1, 8, 1).hash(PASSWORD)}\n")
        secure = {"ssl": True, "certfile": str(pem), "keyfile": str(pem)}
        listeners = {
            "default": {"type": "tcp", "bind": f"127.0.0.1:{self.port}"},
            "tls": {"type": "tcp", "bind": f"127.0.0.1:{self.tls_port}"} | secure,
        }
        plugins = {"amqtt.plugins.authentication.FileAuthPlugin": {"password_file": str(users)}}
        return [sys.executable, "-c", _AMQTT, json.dumps({"listeners": listeners, "plugins": plugins})]

    def _mosquitto(self, pem, users):
        subprocess.run([installed("mosquitto_passwd"), "-b", "-c", users, USERNAME, PASSWORD], check=True)
        config = users.with_name("mosquitto.conf")
        config.write_text(
            f"user {getpass.getuser()}\npassword_file {users}\nlistener {self.port} 127.0.0.1\n"
            f"listener {self.tls_port} 127.0.0.1\ncertfile {pem}\nkeyfile {pem}\n"
        )
        return [installed("mosquitto"), "-c", config]


class Chrony(Server):
    """It serves the PC's time, and never sets it."""

    def __init__(self, folder):
        self.port = free_port(socket.SOCK_DGRAM)
        lines = [f"port {self.port}", "bindaddress 127.0.0.1", "allow 127.0.0.1", "local stratum 8"]
        lines += ["cmdport 0", "bindcmdaddress /", f"pidfile {folder}/chrony.pid"]
        self.command = [installed("chronyd"), "-4", "-x", "-d", "-U", "-u", getpass.getuser(), *lines]

    def answers(self):
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.settimeout(0.1)
            probe.sendto(b"\x23" + bytes(46) + b"\1", ("127.0.0.1", self.port))
            try:
                return probe.recv(48)[0] >> 6 != 3
            except OSError:
                return False


class House:
    """A client that hears everything."""

    def __init__(self, broker):
        self.heard, subscribed = [], []
        self._client = client = paho.Client(paho.CallbackAPIVersion.VERSION2)
        client.username_pw_set(USERNAME, PASSWORD)
        client.on_connect = lambda *_: client.subscribe("#")
        client.on_subscribe = lambda *_: subscribed.append(True)
        client.on_message = lambda _, __, message: self.heard.append((message.topic, message.payload))
        client.connect("127.0.0.1", broker.port)
        client.loop_start()
        until(lambda: subscribed)

    def on(self, name):
        return [payload for topic, payload in self.heard if topic == f"suntrack/roof/{name}"]

    def last(self, name):
        return (self.on(name) or [None])[-1]

    @property
    def state(self):
        return json.loads(self.last("state") or "{}")

    def command(self, line, retain=False):
        self._client.publish("suntrack/roof/command", line, qos=1, retain=retain).wait_for_publish(30)

    def close(self):
        self._client.disconnect()
        self._client.loop_stop()
