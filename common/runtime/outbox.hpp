#pragma once

#include <google/protobuf/arena.h>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "common/runtime/address.hpp"
#include "proto/negotiation.pb.h"

namespace almanac {

enum class Haste : std::uint8_t {
  now,
  with_next,  // The sender will write to the same agents again without hearing from them, so this may wait for that.
};

// What agents want sent. Each message is delivered once, and in order between any two agents.
class Outbox {
 public:
  struct Post {
    Address from;
    std::uint32_t first;
    std::uint32_t count;
    Haste haste;
    const proto::Message* message;
  };

  Outbox();

  // The message to fill in. All recipients share the one copy.
  proto::Message& send(std::span<const Address> to, std::uint32_t round, Haste haste = Haste::now) {
    auto* message = google::protobuf::Arena::CreateMessage<proto::Message>(&*arena_);
    message->set_round(round);
    message->set_pass(pass_);
    if (to.empty()) return *message;
    posts_.push_back({sender_, static_cast<std::uint32_t>(recipients_.size()), static_cast<std::uint32_t>(to.size()),
                      haste, message});
    recipients_.insert(recipients_.end(), to.begin(), to.end());
    return *message;
  }
  proto::Message& send(Address to, std::uint32_t round) { return send(std::span(&to, 1), round); }

  // Makes a message that was sent `with_next` urgent, since none will follow it after all.
  void hasten(const proto::Message& message) {
    const auto post =
        std::find_if(posts_.rbegin(), posts_.rend(), [&](const Post& sent) { return sent.message == &message; });
    if (post != posts_.rend()) post->haste = Haste::now;
  }

  // Marks what the agent sends from now on as being of that pass.
  void set_pass(std::uint32_t pass) { pass_ = pass; }

  // The rest is for the runtime.
  void speak_as(Address sender) {
    sender_ = sender;
    pass_ = 0;
  }
  const std::vector<Post>& posts() const { return posts_; }
  std::span<const Address> recipients(const Post& post) const { return {recipients_.data() + post.first, post.count}; }
  void clear();

  // For an agent that stands between others and the runtime: it takes back the posts from `first` on, and posts again
  // those that may pass. Their messages stay valid, and are its to change.
  struct Draft {
    Address from;
    std::vector<Address> to;
    Haste haste;
    proto::Message* message;
  };
  std::vector<Draft> take_back(std::size_t first);
  void post(const Draft& draft);

 private:
  void make_arena(std::size_t bytes);

  Address sender_;
  std::uint32_t pass_ = 0;
  std::vector<Post> posts_;
  std::vector<Address> recipients_;
  std::vector<char> block_;
  std::optional<google::protobuf::Arena> arena_;
};

}  // namespace almanac
