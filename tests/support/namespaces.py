"""Hosts in network namespaces of a test's own."""
import os
import unittest

from harness import run


def namespace(name):
    return f"almanac-{os.getpid()}-{name}"


def inside(name, *command):
    return ("ip", "netns", "exec", namespace(name), *command)


def connect(case, addresses, apart=()):
    """Gives each host a namespace on one switch, until the class of tests ends. Those `apart` cannot reach each other."""
    if (refused := run("ip", "netns", "add", namespace("switch"), status=None)).returncode != 0:
        raise unittest.SkipTest(f"network namespaces are not allowed here: {refused.stderr.strip()}")
    case.addClassCleanup(run, "ip", "netns", "delete", namespace("switch"))
    run(*inside("switch", "ip", "link", "add", "bridge0", "up", "type", "bridge"))
    for name, address in addresses.items():
        run("ip", "netns", "add", namespace(name))
        case.addClassCleanup(run, "ip", "netns", "delete", namespace(name))
        run(*inside("switch", "ip", "link", "add", name, "type", "veth", "peer", "name", "eth0", "netns", namespace(name)))
        run(*inside("switch", "ip", "link", "set", name, "master", "bridge0", "up"))
        run(*inside(name, "ip", "address", "add", address + "/24", "dev", "eth0"))
        run(*inside(name, "ip", "link", "set", "eth0", "up"))
        if name in apart:
            run(*inside("switch", "bridge", "link", "set", "dev", name, "isolated", "on"))
