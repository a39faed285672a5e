#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/runtime/peers.hpp"

namespace almanac {

// The hub's record of the other nodes: who has registered, who is done and who stays away. It issues the epochs.
class Membership {
 public:
  using Notice = std::function<void(const std::string&)>;

  // What to do about a node that stays away.
  struct Missing {
    bool skip = false;
    std::string advice;  // For the error, if it is not skipped.
  };

  // Whether a node may be told of an event.
  using Concern = std::function<bool(std::uint32_t event, NodeId)>;
  // Gives the first step of a re-plan, if it is one, from the findings with which the other nodes registered.
  using FirstStep = std::function<std::optional<proto::Step>(proto::Findings)>;

  Membership(Peers& peers, std::uint64_t incarnation, Missing missing, Notice notice, Concern concerns);

  void hear(std::size_t peer, const proto::Packet& control);
  void check_silence(Instant now);

  // Once everyone is there, and again after any of them has restarted: tells them to begin a new epoch.
  std::optional<std::uint64_t> issue_epoch(const FirstStep& first_step);
  bool is_epoch_due() const { return epoch_due_; }
  // Makes the next epoch that step, unless a node comes or goes before it.
  void ask_for(proto::Step step);
  // Of the latest epoch.
  const std::optional<proto::Step>& step() const { return step_; }
  void survey(const proto::Step& step);
  // Those of all other nodes together, once they have answered the survey.
  std::optional<proto::Findings> findings() const;
  // The sums of the figures of the nodes that are done.
  const std::vector<std::uint64_t>& figures() const { return figures_; }

  // Makes the next epoch one that secures places, unless a node comes or goes before it.
  void ask_to_keep_places() {
    if (!epoch_due_) keeps_places_ = true;  // An epoch that is due for another reason negotiates afresh.
    epoch_due_ = true;
  }
  bool keeps_places() const { return keeps_places_; }

  // The messages that the other nodes' agents sent, once all of those nodes are done.
  std::optional<std::uint64_t> messages_of_finished_run() const;

  const std::optional<std::string>& failure() const { return failure_; }

  // Each node is told only of the meetings that concern it.
  void announce(const proto::Attendance& attendance);
  // Tells everyone to exit.
  void close(const std::string& failure, std::uint64_t settled_epoch);
  bool everyone_told() const;

 private:
  struct Entry {
    bool registered = false;
    bool done = false;
    std::string epoch_key;  // Its public half, once it has sent it.
    proto::Findings first_findings;
    std::optional<proto::Findings> findings;  // Its answer to the latest survey.
  };

  void enrol(std::size_t peer, const proto::Register& registration);
  void collect_key(std::size_t peer, const proto::EpochKeys& own);
  void note_done(std::size_t peer, const proto::Done& done);
  void begin_afresh();
  proto::Step told_to(std::size_t peer, proto::Step step) const;
  void dismiss(std::size_t peer);
  void send_to_present(const proto::Packet& packet);
  void announce_missing(const std::string& names, Instant now);

  Peers& peers_;
  std::uint64_t incarnation_;
  Missing missing_;
  Notice notice_;
  Concern concerns_;
  std::vector<Entry> entries_;
  std::size_t unregistered_;
  std::size_t unfinished_ = 0;
  std::size_t keyless_ = 0;
  bool epoch_due_ = true;
  bool keeps_places_ = false;
  std::optional<proto::Step> step_;
  std::vector<std::uint64_t> figures_;
  std::uint64_t epoch_ = 0;
  std::uint64_t highest_epoch_ = 0;
  std::uint64_t messages_ = 0;
  std::optional<Instant> first_check_;
  std::string announced_;
  Instant announce_after_{};
  std::optional<std::string> failure_;
  std::optional<proto::Close> closed_with_;
};

}  // namespace almanac
