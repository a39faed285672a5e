"""Times a command, and reads the memory of its processes."""
import os
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from deployments import ADDRESSES, ENVIRONMENT, free_port
from harness import LAUNCHER, children, launcher, read_json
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


def timed(*command):
    began = time.perf_counter()
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began


def sample(instance, *flags, memory=False):
    """One run, from the command to the written schedule. Watching memory costs time, so it is asked for."""
    with tempfile.TemporaryDirectory() as out:
        command = [str(word) for word in (LAUNCHER, "--instance", instance, "--out", out, *flags)]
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


def deployed(scratch, instance, delay, *flags):
    """The seconds that three hosts on loopback take, each reaching the others through a delay, and their schedule."""
    port, bundles = free_port(), scratch / "bundles"
    hosts = scratch / "hosts.yaml"
    hosts.write_text("hosts:\n" + "".join(f"- {{name: {name}, address: {address}, port: {port}}}\n" for name, address in ADDRESSES.items()))
    launcher("deploy", "--instance", instance, "--hosts", hosts, "--out", bundles, "--force", *flags)
    detours = {name: f"--address={name}={address}:{relay(address, port, delay)}" for name, address in ADDRESSES.items() if delay}
    began = time.perf_counter()
    jobs = [subprocess.Popen([bundles / name / "run", "--log-level=error", *(flag for other, flag in detours.items() if other != name)],
                             env=ENVIRONMENT, stdout=subprocess.DEVNULL) for name in ADDRESSES]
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
    return f"{len(os.sched_getaffinity(0))} cores of {model}, {resource.getrlimit(resource.RLIMIT_NOFILE)[1]} descriptors"
