#pragma once

#include <optional>
#include <vector>

#include "proto/link.pb.h"

namespace almanac {

// A deployed host's part in a re-plan in steps, as its node sees it. Each step that negotiates is an epoch.
//
// Every node registers with its findings. The hub then answers each finished epoch, and each round of findings, with
// the next step, until there is none.
class Replanning {
 public:
  virtual ~Replanning() = default;

  virtual proto::Findings first_findings() const = 0;
  // Called before each `assemble`. It is std::nullopt for an epoch that negotiates every meeting.
  virtual void begin(const std::optional<proto::Step>& step) = 0;
  virtual proto::Findings answer(const proto::Step& survey) = 0;
  // At the end of any run. After steps, it returns this host's figures for the hub to add up.
  virtual std::vector<std::uint64_t> settle(const proto::Attendance& attendance) = 0;

  // The rest is for the hub. `findings` are those of so many nodes together. Without a step, all is negotiated.
  virtual std::optional<proto::Step> first_step(const proto::Findings& findings, std::size_t nodes) = 0;
  // After an epoch that has negotiated every meeting: the first step that mends its result, if it needs any.
  virtual std::optional<proto::Step> first_mending_step() = 0;
  // `findings` are std::nullopt after an epoch.
  virtual proto::Step next_step(const std::optional<proto::Findings>& findings) = 0;
  virtual void take_figures(const std::vector<std::uint64_t>& sums) = 0;
};

}  // namespace almanac
