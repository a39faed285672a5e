#include "launcher/deployment/host_configs.hpp"

#include <fmt/format.h>

#include "common/runtime/endpoint.hpp"
#include "launcher/deployment/host_briefing.hpp"
#include "launcher/deployment/host_partition.hpp"
#include "launcher/deployment/sealed_placement.hpp"

namespace almanac {
namespace {

std::set<NodeId> without_address(const Hosts& hosts) {
  std::set<NodeId> nodes;
  for (const NodeId node : hosts.ids()) {
    if (hosts[node].address.empty()) nodes.insert(node);
  }
  return nodes;
}

}  // namespace

HostConfigs::HostConfigs(const Deployment& deployment)
    : deployment_(deployment),
      problem_(deployed_problem_of(deployment.instance)),
      replan_bonuses_(replan_bonuses_of(deployment.instance)),
      configs_(problem_, deployment.request.settings, deployment.request.seed),
      replan_briefing_(problem_, replan_bonuses_, configs_.address_map()),
      partition_(configs_.is_sealed() ? place_sealed(configs_, deployment.instance, deployment.hosts)
                                      : place_on_hosts(configs_, deployment.hosts)),
      topology_(configs_, partition_, deployment.hosts.size(), without_address(deployment.hosts)),
      keys_(deployment.hosts.size()) {
  for (const NodeId node : deployment.hosts.ids()) {
    const Host& host = deployment.hosts[node];
    if (host.public_key.empty()) keys_[node] = HostKey::generate();
    sites_.push_back({.name = fmt::format("host {} ({})", host.name, topology_.describe(node)),
                      .endpoint = host.address.empty() ? "" : tcp_endpoint(host.address, host.port),
                      .public_key = keys_[node] ? keys_[node]->public_key() : host.public_key,
                      .host = host.name});
  }
  if (configs_.is_sealed()) roster_.emplace(deployment.instance, configs_, partition_, sites_);
}

proto::NodeConfig HostConfigs::config_for(NodeId node) const {
  const Host& host = deployment_.hosts[node];
  proto::NodeConfig config = topology_.config_for(node, sites_, run_, deployment_.request.hosting.network());
  brief_host(deployment_.instance, replan_bonuses_, configs_, config);
  replan_briefing_.add_to(config);
  config.set_name(host.name);
  config.mutable_network()->set_encrypted(deployment_.encrypted);
  *config.mutable_output() = deployment_.request.hosting.output();
  if (topology_.listens(node) && !host.bind.empty())
    config.mutable_network()->set_listen(tcp_endpoint(host.bind, host.port));
  for (proto::OwnerShare& owner : *config.mutable_owners()) owner.clear_seed();  // It comes from the host's secret.
  if (roster_) roster_->add_to(config);
  return config;
}

}  // namespace almanac
