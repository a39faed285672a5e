#pragma once

#include <string>

#include "launcher/deployment/hosts.hpp"

// The files by which other programs start a deployment. Only hosts' names and ports go into them.
namespace almanac {

constexpr const char* kSlurmScript = "slurm.sbatch";
constexpr const char* kComposeFile = "compose.yaml";

std::string systemd_unit(const Host& host);
std::string slurm_script(const Hosts& hosts);
std::string compose_file(const Hosts& hosts);

}  // namespace almanac
