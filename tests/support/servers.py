"""Real calendar and mail servers on loopback, and a stand-in that misbehaves as it is told."""
import email
import email.policy
import getpass
import http.client
import http.server
import subprocess
import sys
import threading
import unittest
from dataclasses import dataclass

import caldav

from deployments import free_port, is_listening
from harness import run, wait_until
from plans import PlanCase

HOST = "127.0.0.1"
PASSWORD = "pw of two words"


@dataclass
class Server:
    root: str      # With no path.
    homes: dict    # By user: the path that holds their calendars.
    ca_file: object = None

    def address(self, user, path):
        return self.root.replace("://", f"://{user}@") + path

    def calendar(self, user, name="office"):
        """One of their calendars, through an independent client."""
        client = caldav.DAVClient(self.root, username=user, password=PASSWORD, ssl_verify_cert=str(self.ca_file) if self.ca_file else True)
        unittest.addModuleCleanup(client.close)
        return caldav.Calendar(client, url=f"{self.root}{self.homes[user]}{name}/")

    def make_calendar(self, user, name="office"):
        calendar = self.calendar(user, name)
        assert calendar.client.mkcalendar(str(calendar.url), "").status == 201
        return calendar


class ServerCase(PlanCase):
    USERS = ("ann", "bo")

    def setUp(self):
        super().setUp()
        self.netrc = self.dir / "netrc"
        self.netrc.write_text("".join(f'machine {HOST} login {user} password "{PASSWORD}"\n' for user in self.USERS))
        self.network = ["--netrc", self.netrc]

    def serve(self, port, *command):
        with open(self.dir / f"{port}.log", "w") as log:
            process = self.start(*command, cwd=self.dir, stdout=log, stderr=subprocess.STDOUT)
        self.addCleanup(lambda: (process.terminate(), process.wait()))  # So that it ends its own children.
        wait_until(lambda: is_listening(HOST, port), f"{command[0]} to listen")

    def with_calendars(self, server):
        for user in self.USERS:
            server.make_calendar(user)
        return server

    def radicale(self, tls=True):
        port, flags = free_port(), []
        if tls:
            run("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test", "-addext", f"subjectAltName=IP:{HOST}",
                "-keyout", "key.pem", "-out", "cert.pem", cwd=self.dir)
            flags = ["--ssl", "--certificate", "cert.pem", "--key", "key.pem"]
            self.network += ["--ca-file", self.dir / "cert.pem"]
        (self.dir / "users").write_text("".join(f"{user}:{PASSWORD}\n" for user in self.USERS))
        self.serve(port, "radicale", "--config", "", "--server-hosts", f"{HOST}:{port}", *flags, "--auth-type", "htpasswd", "--auth-delay", "0",
                   "--auth-htpasswd-filename", "users", "--auth-htpasswd-encryption", "plain", "--rights-type", "owner_only",
                   "--storage-filesystem-folder", "radicale")
        homes = {user: f"/{user}/" for user in self.USERS}
        return self.with_calendars(Server(f"{'https' if tls else 'http'}://{HOST}:{port}", homes, self.dir / "cert.pem" if tls else None))

    def xandikos(self):
        """It has one user, so each person gets a folder of that one's."""
        port = free_port()
        self.serve(port, "xandikos", "-d", "xandikos", "--defaults", "-l", HOST, "-p", port)
        return self.with_calendars(Server(f"http://{HOST}:{port}", {user: f"/user/calendars/{user}-" for user in self.USERS}))

    def cyrus(self, mail_port):
        port, imap, home = free_port(), free_port(), self.dir / "cyrus"
        for folder in ("db", "socket", "spool"):
            (home / folder).mkdir(parents=True)
        user = getpass.getuser() if getpass.getuser() != "root" else "cyrus"  # It does not run as root.
        settings = {"configdirectory": home, "defaultpartition": "default", "partition-default": home / "spool", "cyrus_user": user,
                    "servername": "example.test", "defaultdomain": "example.test", "httpmodules": "caldav", "allowplaintext": "yes",
                    "sasl_pwcheck_method": "auxprop", "sasl_sasldb_path": home / "sasldb", "autocreate_quota": 0, "smtp_backend": "host",
                    "smtp_host": f"{HOST}:{mail_port}"}
        config = home / "imapd.conf"
        config.write_text("".join(f"{key}: {value}\n" for key, value in settings.items()))
        (home / "cyrus.conf").write_text(f'SERVICES {{\nimap cmd="imapd -C {config}" listen="{HOST}:{imap}"\n'
                                         f'http cmd="httpd -C {config}" listen="{HOST}:{port}"\n}}\n')
        for name in self.USERS:
            run("/usr/sbin/saslpasswd2", "-pc", "-f", home / "sasldb", "-u", "example.test", name, input=PASSWORD)
        self.dir.chmod(0o755)
        run("chown", "-R", user, home)
        run("/usr/lib/cyrus/bin/ctl_cyrusdb", "-C", config, "-r")
        self.serve(imap, "/usr/lib/cyrus/bin/master", "-C", config, "-M", home / "cyrus.conf", "-p", home / "master.pid")
        for name in self.USERS:  # A user's folders are made at their first login by IMAP.
            run(sys.executable, "-c", f"import imaplib; imaplib.IMAP4({HOST!r}, {imap}).login({name!r}, {PASSWORD!r})")
        return self.with_calendars(Server(f"http://{HOST}:{port}", {name: f"/dav/calendars/user/{name}/" for name in self.USERS}))

    def mail_server(self, port=None):
        port = port or free_port()
        self.serve(port, sys.executable, "-m", "aiosmtpd", "-n", "-l", f"{HOST}:{port}", "-c", "aiosmtpd.handlers.Mailbox", "mail")
        return port

    def take_mail(self):
        """The messages that have arrived since the last call."""
        paths = sorted((self.dir / "mail/new").iterdir())
        messages = [email.message_from_bytes(path.read_bytes(), policy=email.policy.strict) for path in paths]
        for path in paths:
            path.unlink()
        return messages

    def stand_in(self, answer, host=HOST, port=0):
        """`answer` is given each request, and returns its status, headers and body; or nothing, once it has dealt with it itself."""
        server = StandIn(answer, host, port)
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return server


class StandIn(http.server.ThreadingHTTPServer):
    request_queue_size = 64

    def __init__(self, answer, host=HOST, port=0):
        super().__init__((host, port), Request)
        self.answer, self.requests, self.root = answer, [], f"http://{host}:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def handle_error(self, request, client_address):
        if not isinstance(sys.exception(), OSError):  # A client that was killed, or gave up, is no surprise.
            super().handle_error(request, client_address)


class Request(http.server.BaseHTTPRequestHandler):
    def handle_any(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append(self)
        self.reply = self.server.answer(self)
        if self.reply is None:
            return
        status, headers, body = self.reply
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_GET = do_PUT = do_DELETE = do_PROPFIND = do_REPORT = handle_any

    def passed_to(self, root):
        """The answer of a real server without TLS."""
        connection = http.client.HTTPConnection(root.removeprefix("http://"))
        connection.request(self.command, self.path, self.body, {name: value for name, value in self.headers.items() if name != "Accept-Encoding"})
        with connection.getresponse() as response:
            return response.status, dict(response.getheaders()), response.read()

    def log_message(self, *_):
        pass
