"""Times a command, and reads the memory of its processes."""
import json
import os
import subprocess
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from deployments import ADDRESSES, free_port
from harness import BIN, BUILD, children, launcher, read_json, run
from relay import relay


@dataclass
class Sample:
    seconds: float
    schedule: dict
    peaks: list  # Peak resident megabytes of the launcher, then of each agent process.


def _peak_megabytes(pid):
    try:
        status = Path(f"/proc/{pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024
    except (OSError, IndexError):
        return 0


def peak_and_seconds(*command, text=""):
    began = time.perf_counter()
    job = subprocess.Popen([str(word) for word in command], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True)
    with job.stdin:
        job.stdin.write(text)
    _, job.returncode, usage = os.wait4(job.pid, 0)
    if job.returncode != 0:
        raise RuntimeError(f"{command} failed")
    return usage.ru_maxrss / 1024, time.perf_counter() - began


def timed(*command, text=""):
    return peak_and_seconds(*command, text=text)[1]


def floor_plan(instance):
    """For zmq_floor: the rounds in which each meeting is live under alma, as a trace shows them, and its attendees."""
    with tempfile.TemporaryDirectory() as out:
        launcher("--instance", instance, "--in-process", "--trace", "--out", out)
        rounds = Counter(json.loads(line)["from"] for line in launcher("trace", out, "--type", "end_round", "--format", "jsonl").stdout.splitlines())
    content = read_json(instance)
    number = {person["id"]: position for position, person in enumerate(content["people"])}
    return "".join(f"{rounds[meeting['id']]} {' '.join(str(number[attendee['person']]) for attendee in meeting['attendees'])}\n"
                   for meeting in content["meetings"] if rounds[meeting["id"]])


def floor_seconds(plan):
    with tempfile.TemporaryDirectory() as sockets:
        return timed(BUILD / "tests/zmq_floor", sockets, text=plan)


def sample(instance, *flags, memory=False, programs=BIN):
    """One run, from the command to the written schedule. Watching memory costs time, so it is asked for."""
    with tempfile.TemporaryDirectory() as out:
        command = [str(word) for word in (programs / "launcher", "--instance", instance, "--out", out, *flags)]
        began = time.perf_counter()
        job = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        peaks = {job.pid: 0}
        while memory and job.poll() is None:
            for pid in [job.pid, *children(job.pid)]:
                peaks[pid] = max(peaks.get(pid, 0), _peak_megabytes(pid))
            time.sleep(0.02)
        errors = job.communicate()[1]
        seconds = time.perf_counter() - began
        if job.returncode != 0:
            raise RuntimeError(f"{command} failed: {errors.decode()}")
        return Sample(seconds, read_json(Path(out) / "schedule.json"), list(peaks.values()))


def deployed(scratch, instance, delay, *flags, programs=BIN):
    """The seconds that three hosts on loopback take, each reaching the others through a delay, and their schedule."""
    port, bundles = free_port(), Path(tempfile.mkdtemp(dir=scratch))
    hosts = scratch / "hosts.yaml"
    hosts.write_text("hosts:\n" + "".join(f"- {{name: {name}, address: {address}, port: {port}}}\n" for name, address in ADDRESSES.items()))
    run(programs / "launcher", "deploy", "--instance", instance, "--hosts", hosts, "--out", bundles, "--force", *flags)
    detours = {name: f"--address={name}={address}:{relay(address, port, delay)}" for name, address in ADDRESSES.items() if delay}
    began = time.perf_counter()
    jobs = [subprocess.Popen([bundles / name / "run", "--log-level=error", *(flag for other, flag in detours.items() if other != name)],
                             env={**os.environ, "PATH": f"{programs}:{os.environ['PATH']}"}, stdout=subprocess.DEVNULL) for name in ADDRESSES]
    if any([job.wait() for job in jobs]):
        raise RuntimeError("a host failed")
    return time.perf_counter() - began, read_json(bundles / "hub/out/schedule.json")


def spread(values, unit="", digits=2):
    """The median, then the least and the most."""
    values = list(values)
    text = f"{median(values):,.{digits}f}{unit}"
    return text if len(values) == 1 else f"{text} ({min(values):,.{digits}f} to {max(values):,.{digits}f})"


def machine():
    model = next(line.split(":")[1].strip() for line in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in line)
    return f"{len(os.sched_getaffinity(0))} cores of {model}"
