#include "launcher/deployment/engines.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "common/support/text.hpp"

namespace almanac {
namespace {

// Those without a key of their own: a person's own machine is theirs to start.
std::vector<const Host*> hosts_to_start(const Hosts& hosts) {
  std::vector<const Host*> started;
  for (const Host& host : hosts) {
    if (host.public_key.empty()) started.push_back(&host);
  }
  return started;
}

}  // namespace

std::string systemd_unit(const Host& host) {
  constexpr int kFirstUnprivilegedPort = 1024;
  const bool privileged = !host.address.empty() && host.port < kFirstUnprivilegedPort;
  return fmt::format(R"unit(# Copy this bundle to /var/lib/almanac-{0}, and this file to /etc/systemd/system.
[Unit]
Description=almanac agents of host {0}
Wants=network-online.target
After=network-online.target

[Service]
Type=exec
ExecStart=/bin/sh %S/almanac-{0}/run{1}
# A killed host comes back; a run that has ended, well or badly, stays ended.
Restart=on-abnormal
RestartSec=1
SuccessExitStatus=130
DynamicUser=yes
StateDirectory=almanac-{0}
StateDirectoryMode=0700
UMask=0077
LimitNOFILE=65536
CapabilityBoundingSet={2}
AmbientCapabilities={2}
NoNewPrivileges=yes
PrivateDevices=yes
PrivateTmp=yes
PrivateUsers={3}
ProtectSystem=strict
ProtectHome=yes
ProtectClock=yes
ProtectControlGroups=yes
ProtectHostname=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectKernelTunables=yes
ProtectProc=invisible
RestrictAddressFamilies=AF_INET AF_INET6 AF_UNIX AF_NETLINK
RestrictNamespaces=yes
RestrictRealtime=yes
RestrictSUIDSGID=yes
LockPersonality=yes
MemoryDenyWriteExecute=yes
SystemCallArchitectures=native
SystemCallFilter=@system-service
SystemCallFilter=~@privileged
)unit",
                     host.name,
                     host.public_key.empty() ? "" : fmt::format(" --key %S/almanac-{}/secret.key", host.name),
                     privileged ? "CAP_NET_BIND_SERVICE" : "", privileged ? "no" : "yes");
}

std::string slurm_script(const Hosts& hosts) {
  std::vector<std::string> names;
  for (const Host* host : hosts_to_start(hosts)) names.push_back(host->name);
  return fmt::format(R"sh(#!/bin/bash
#SBATCH --job-name=almanac
#SBATCH --nodes={0}
#SBATCH --ntasks-per-node=1
# Runs each bundle on a node of the allocation. Every node must see this directory, and have almanac on PATH.
set -uo pipefail
hosts=({1})
first_port=${{ALMANAC_PORT:-{2}}}

# Slurm runs a copy of this script, but remembers where it came from.
bundles=$(dirname "$(scontrol show job "$SLURM_JOB_ID" | sed -n 's/^ *Command=//p')")
mapfile -t nodes < <(scontrol show hostnames "$SLURM_JOB_NODELIST")
flags=()
for i in "${{!hosts[@]}}"; do
  nodes[i]=${{nodes[i % SLURM_JOB_NUM_NODES]}}
  address=$(scontrol show node "${{nodes[i]}}" | sed -n 's/.*NodeAddr=\([^ ]*\).*/\1/p')
  # Where a node's name stands for loopback on that node itself, only this lookup gives all the same address.
  resolved=$(getent ahostsv4 "$address" | awk '$1 !~ /^127\./ {{ print $1; exit }}')
  flags+=(--address "${{hosts[i]}}=${{resolved:-$address}}:$((first_port + i))")
done
echo "almanac: ${{flags[*]}}" >&2

run_host() {{
  for _ in 1 2 3 4; do
    srun --overlap --nodes=1 --ntasks=1 --nodelist="${{nodes[$1]}}" "$bundles/${{hosts[$1]}}/run" "${{flags[@]}}"
    status=$?
    ((status > 130)) || break # Only a host that was killed is started again.
  done
  return "$status"
}}

for i in "${{!hosts[@]}}"; do
  ((i == 0)) || run_host "$i" &
done
run_host 0
status=$?
wait
exit "$status"
)sh",
                     names.size(), joined(names, " "), hosts.front().port);
}

std::string compose_file(const Hosts& hosts) {
  const std::vector<const Host*> started = hosts_to_start(hosts);
  const auto service = [](const Host* host) { return "host-" + lower_case(host->name); };
  std::string flags;
  for (const Host* host : started) flags += fmt::format(R"(, "--address", "{}={}")", host->name, service(host));
  std::string text =
      "# Runs every bundle in a container of one machine. Build the image from almanac's "
      "deploy/Dockerfile.\nservices:\n";
  for (const Host* host : started) {
    text += fmt::format(R"yaml(  {0}:
    image: almanac
    command: ["/bundle/run"{1}]
    volumes: ["./{2}:/bundle"]
    user: "{3}:{4}"  # The owner of the key file.
    restart: "on-failure:3"
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
)yaml",
                        service(host), flags, host->name, ::getuid(), ::getgid());
  }
  return text;
}

}  // namespace almanac
