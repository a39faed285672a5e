#include "tests/support/stage.hpp"

#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include "launcher/cluster/shares.hpp"

namespace almanac::test {

Stage::Stage(const Instance& instance, const RunRequest& request)
    : config_(Shares(instance, request.settings, request.seed).config_for_all()),
      crew_(config_),
      members_(crew_.assemble({})),
      names_{"synchronizer"} {
  for (const auto& event : config_.events()) names_.push_back(event.id());
  for (const auto& owner : config_.owners()) names_.push_back(owner.id());
}

std::vector<std::string> Stage::start(const std::string& agent) {
  Outbox out;
  members_.at(address_of(agent).value).agent->start(out);
  return sent(out);
}

std::vector<std::string> Stage::deliver(const std::string& from, const std::string& to, const std::string& message) {
  proto::Message parsed;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(message, &parsed)) << message;
  Outbox out;
  members_.at(address_of(to).value).agent->receive(address_of(from), parsed, out);
  return sent(out);
}

Address Stage::address_of(const std::string& name) const {
  return Address(std::ranges::find(names_, name) - names_.begin());
}

std::vector<std::string> Stage::sent(const Outbox& out) const {
  std::vector<std::string> lines;
  for (const Outbox::Post& post : out.posts()) {
    for (const Address to : out.recipients(post)) lines.push_back(names_[to] + ": " + post.message->ShortDebugString());
  }
  std::ranges::sort(lines);
  return lines;
}

}  // namespace almanac::test
