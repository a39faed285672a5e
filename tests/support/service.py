"""A running `launcher serve`, and a client that holds every reply to the OpenAPI description."""
import http.client
import json
import re
import signal
import subprocess
import urllib.parse
from dataclasses import dataclass

import jsonschema

from deployments import free_port
from harness import LAUNCHER, launcher, wait_until, write_json
from living import LivingCase
from story import ORGANIZER

API = "/api/v1"
MONDAY = "2027-02-01T06:00Z"


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    text: str

    @property
    def json(self):
        return json.loads(self.text)

    @property
    def fields(self):
        return [error["field"] for error in self.json.get("errors", [])]


class Description:
    def __init__(self, document):
        self.document, self.validators = document, {}

    def operation(self, method, path):
        for pattern, operations in self.document["paths"].items():
            if method.lower() in operations and re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", pattern), path.partition("?")[0]):
                return operations[method.lower()]
        return None

    def check(self, method, path, answer):
        operation = self.operation(method, path)
        if operation is None:
            assert answer.status in (404, 405), f"{method} {path} is not described"
            return
        assert answer.status >= 400 or str(answer.status) in operation["responses"], f"{method} {path} does not describe {answer.status}"
        content = operation["responses"].get(str(answer.status), operation["responses"]["default"]).get("content", {})
        kind = answer.headers.get("Content-Type", "").partition(";")[0]
        assert kind in content or "*/*" in content or not (content or answer.text), f"{method} {path} does not describe {kind}"
        if kind.endswith("json"):
            key = json.dumps(content[kind]["schema"])
            if key not in self.validators:
                self.validators[key] = jsonschema.Draft202012Validator({**content[kind]["schema"], "components": self.document["components"]})
            self.validators[key].validate(answer.json)


class Service:
    """It keeps its port from one start to the next."""

    def __init__(self, data, *flags):
        self.data, self.flags, self.port = data, flags, free_port()
        self.root, self.process, self.description, self.tokens = f"http://127.0.0.1:{self.port}", None, None, {}
        self.log_file = data.with_name(data.name + ".log")

    @property
    def log(self):
        return self.log_file.read_text()

    def start(self, now=MONDAY, is_a_demo=False, **options):
        source = ["--demo"] if is_a_demo else ["--data", self.data]
        command = [LAUNCHER, "serve", *source, "--listen", f"127.0.0.1:{self.port}", *(["--now", now] if now else []), *self.flags]
        with open(self.log_file, "a") as log:
            starts = self.log.count("Serving ")
            self.process = subprocess.Popen([str(word) for word in command], stdout=log, stderr=subprocess.STDOUT, **options)
        wait_until(lambda: self.log.count("Serving ") > starts or self.process.poll() is not None, "the service to start")
        assert self.process.poll() is None, self.log
        self.description = self.description or Description(self.send("GET", API + "/openapi.json").json)
        return self

    def stop(self, how=signal.SIGTERM):
        process, self.process = self.process, None
        if process:
            assert process.poll() is None, f"the service has ended with {process.returncode}:\n{self.log[-3000:]}"
            process.send_signal(how)
            assert process.wait(60) == (0 if how == signal.SIGTERM else -how), self.log[-3000:]

    def restart(self, now):
        self.stop()
        self.start(now)

    def admin(self, *arguments, **options):
        return launcher("admin", "--data", self.data, *arguments, **options)

    def send(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=300)
        try:
            connection.request(method, path, body if body is None or isinstance(body, (str, bytes)) else json.dumps(body), headers or {})
            response = connection.getresponse()
            answer = Answer(response.status, response.headers, response.read().decode())
        finally:
            connection.close()
        if self.description:
            self.description.check(method, path, answer)
        return answer

    def client(self, user, domain="example.test"):
        if user not in self.tokens:
            self.tokens[user] = self.admin("token", f"{user}@{domain}").stdout.strip()
        return Client(self, {"Authorization": f"Bearer {self.tokens[user]}"})


class Client:
    """Each call asserts its status, and returns the reply's JSON. `call` returns the whole answer."""

    def __init__(self, service, headers=None):
        self.service, self.headers = service, headers or {}

    def call(self, method, path, body=None, status=None, headers=None, **query):
        path = urllib.parse.quote(path, safe="/?&=%") + ("?" + urllib.parse.urlencode(query) if query else "")
        answer = self.service.send(method, path if path.startswith(API) else API + path, body, {**self.headers, **(headers or {})})
        assert status in (None, answer.status), f"{method} {path} gave {answer.status}, not {status}: {answer.text}\n{self.service.log[-1500:]}"
        return answer

    def get(self, path, status=200, **query):
        return self.call("GET", path, status=status, **query).json

    def post(self, path, body=None, status=200, **query):
        return self.call("POST", path, body, status, wait=120, **query).json

    def patch(self, path, status=200, **keys):
        return self.call("PATCH", path, keys, status, wait=120).json

    def delete(self, path, status=204, **query):
        answer = self.call("DELETE", path, status=status, wait=120, **query)
        return answer.json if answer.text else None

    def ask(self, title, *attendees, status=201, **keys):
        return self.post("/meetings", {"title": title, "length": "1h", "attendees": attendees, **keys}, status)

    def meeting(self, meeting):
        return self.get(f"/meetings/{meeting['id']}")

    def all(self, path, **query):
        page = self.get(path, **query)
        return page["items"] + (self.all(page["next"]) if page["next"] else [])


def begins(meeting):
    return [occurrence["begins"] for occurrence in meeting["occurrences"]]


def person(name, **keys):
    return {"name": name, "email": f"{name.lower()}@example.test", **keys}


class ServiceCase(LivingCase):
    def new_service(self, name="data", *flags):
        service = Service(self.dir / name, *self.network, *flags)
        self.addCleanup(service.stop)
        return service

    def start_service(self, people=("Ann", "Bo", "Cy"), meetings=(), **settings):
        """An organisation in UTC, on a Monday morning, whose administrator is Root."""
        plan = {"id": "team", "from": "today", "to": "+13 days", "zone": "UTC", "organizer": ORGANIZER, "meetings": meetings,
                "people": [person("Root"), *(person(one) if isinstance(one, str) else one for one in people)], **settings}
        self.service = self.new_service()
        self.service.admin("import", write_json(self.dir / "imported.yaml", plan), "--admin", "root@example.test", "--now", MONDAY)
        self.service.start()
        self.root, self.ann, self.bo = (self.service.client(user) for user in ("root", "ann", "bo"))
        self.sync_service()

    def sync_service(self):
        return self.root.post("/sync")

    def run_that_placed(self, title):
        """The id of the latest, once its report names that meeting. A run is kept only after its result has been answered."""
        def latest():
            number = max((one["id"] for one in self.root.all("/runs")), default=0)
            return f'"title":"{title}"' in self.root.call("GET", f"/runs/{number}/report").text and number
        return wait_until(latest, "the run to be kept")

    def assert_calendars_agree(self, users, domain="example.test"):
        """Each CalDAV calendar has just what its owner's schedule has, and nobody is booked twice."""
        for user in users:
            schedule = self.service.client(user, domain).get("/schedule", **{"from": "2027-01-01", "to": "2027-05-31"})["occurrences"]
            shown = [(f"{one.begins:%FT%TZ}", f"{one.ends:%FT%TZ}", one.title) for one in self.entries(user) if not one.uid.startswith("own")]
            self.assertEqual(shown, [(one["begins"], one["ends"], one["title"]) for one in schedule], user)
            self.assertEqual([pair for pair in zip(shown, shown[1:]) if pair[0][1] > pair[1][0]], [], f"{user} is booked twice")
