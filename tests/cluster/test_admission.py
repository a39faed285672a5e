"""Clients that this test makes up knock at a hub that it started, and change nothing."""
import re
import subprocess

import zmq

from deployments import ADDRESSES, DeploymentCase, read_until
from harness import ROOT, main, read_json, schedule


def protoc(direction, kind, data):
    command = ["protoc", "-I", ROOT, f"--{direction}=almanac.proto.{kind}", ROOT / "proto/link.proto"]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


class Admission(DeploymentCase):
    def setUp(self):
        super().setUp()
        self.deploy("--strategy", "market", hosts=self.hosts_file(east="meetings: [m0]"))
        self.run_id = read_json(self.bundles / "hub/agents.json")["run"]
        self.context = zmq.Context()
        self.addCleanup(self.context.destroy, linger=0)
        self.hub = self.boot("hub")

    def key(self, host, half):
        return bytes.fromhex(read_json(self.bundles / host / "secret.key")[half + "_key"])

    def client(self, keys=None):
        client = self.context.socket(zmq.DEALER)
        client.rcvtimeo = 60_000
        if keys:
            client.curve_serverkey = self.key("hub", "public")
            client.curve_publickey, client.curve_secretkey = keys
        client.connect(f"tcp://{ADDRESSES['hub']}:{self.port}")
        return client

    def as_west(self):
        return self.client((self.key("west", "public"), self.key("west", "secret")))

    def frame(self, node, rest="", version=4):
        return protoc("encode", "Frame", f"version: {version} run: {self.run_id} from: {node} incarnation: 9 {rest}".encode())

    def finish_as_if_nothing_happened(self, client):
        client.close(linger=0)
        log = self.finish(self.hub, self.boot("east"), self.boot("west"))[0]
        self.assert_same_schedule(self.result(), schedule(self.instance, "--strategy", "market", "--in-process"))
        return log

    def assert_turned_away(self, client, frame, words):
        client.send(frame)
        read_until(self.hub, words)
        self.assertFalse(client.poll(200))
        self.finish_as_if_nothing_happened(client)

    def test_no_key(self):
        self.assert_turned_away(self.client(), self.frame(1), "failed the handshake")

    def test_an_unknown_key(self):
        self.assert_turned_away(self.client(zmq.curve_keypair()), self.frame(1), "key is not of this run")

    def test_a_valid_key_and_another_hosts_name(self):
        self.assert_turned_away(self.as_west(), self.frame(1), "claimed to be node 1")

    def test_a_valid_key_and_another_agents_name(self):
        client = self.as_west()
        client.send(self.frame(2))
        hello = dict(re.findall(r"(\w+): (\d+)", protoc("decode", "Frame", client.recv()).decode()))
        first_epoch = 1 << 32 | int(hello["incarnation"]) & 0xFFFFFFFF
        packet = protoc("encode", "Packet", f"epoch: {first_epoch} parcels {{ from: 1 to: 0 message {{ abort {{}} }} }}".encode())
        escaped = "".join(f"\\x{byte:02x}" for byte in packet)
        client.send(self.frame(2, f'echo: {hello["challenge"]} peer_incarnation: {hello["incarnation"]} sequence: 1 packet: "{escaped}"'))
        while b"acknowledged: 1" not in protoc("decode", "Frame", client.recv()):
            pass
        self.assertIn("spoke as agent 1, which is not its own", self.finish_as_if_nothing_happened(client))

    def test_another_version_and_broken_frames(self):
        client = self.as_west()
        client.send(self.frame(2, version=99))
        self.assertIn(b"refusal: true", protoc("decode", "Frame", client.recv()))
        read_until(self.hub, "speaks protocol version 99")
        client.send_multipart([b"too", b"many", b"parts"])
        client.send(b"\xff\xff")
        read_until(self.hub, "could not be decoded")
        with client.get_monitor_socket(zmq.EVENT_DISCONNECTED) as monitor:
            client.send(bytes(33 << 20))
            self.assertTrue(monitor.poll(60_000))
            client.disable_monitor()
        self.finish_as_if_nothing_happened(client)


if __name__ == "__main__":
    main()
