#include "launcher/deployment/earlier_noise.hpp"

#include <set>

#include "common/formats/bundles/config_file.hpp"
#include "common/formats/bundles/key_file.hpp"

namespace almanac {

EarlierNoise::EarlierNoise(const Path& bundles) {
  std::set<Path> in_order;
  for (const auto& bundle : std::filesystem::directory_iterator(bundles)) {
    if (exists(bundle.path() / kKeyFile) && exists(bundle.path() / kConfigFile)) in_order.insert(bundle.path());
  }
  for (const Path& bundle : in_order) {
    const HostKey host_key = read_key_file(bundle / kKeyFile, ignore_notice);
    const proto::NodeConfig config = read_config(bundle / kConfigFile);
    by_host_[config.network().host()] = host_key.secret_seed;
    for (const proto::OwnerShare& owner : config.owners()) by_person_[owner.id()] = host_key.noise_seed(owner.id());
  }
}

void EarlierNoise::keep_in(HostKey& host_key, const proto::NodeConfig& config) const {
  if (const auto host = by_host_.find(config.network().host()); host != by_host_.end())
    host_key.secret_seed = host->second;
  for (const proto::OwnerShare& owner : config.owners()) {
    const auto person = by_person_.find(owner.id());
    if (person != by_person_.end() && person->second != host_key.noise_seed(owner.id()))
      host_key.kept_seeds.insert(*person);
  }
}

}  // namespace almanac
