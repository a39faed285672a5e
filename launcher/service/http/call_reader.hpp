#pragma once

#include <optional>

#include "launcher/service/http/messages.hpp"

namespace almanac::service {

// Finds the requests in the bytes of one connection. It has no socket and no clock.
class CallReader {
 public:
  static constexpr std::size_t kLargestHeader = std::size_t{16} << 10U;
  static constexpr std::size_t kLargestBody = std::size_t{256} << 10U;

  // With none of these, it needs more bytes.
  struct Step {
    std::optional<HttpCall> call;
    std::optional<Reply> refusal;  // Nothing more can be read on this connection.
    bool expects_continue = false;
  };

  CallReader();
  ~CallReader();

  void add(std::string_view bytes) { unread_ += bytes; }
  Step next();

  bool is_within_a_call() const { return parser_ || !unread_.empty(); }

 private:
  struct Parser;

  std::string unread_;
  std::unique_ptr<Parser> parser_;
};

}  // namespace almanac::service
