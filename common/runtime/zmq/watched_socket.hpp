#pragma once

#include <functional>
#include <vector>
#include <zmq.hpp>

#include "common/runtime/zmq/asio.hpp"

namespace almanac {

// A ZeroMQ socket on an Asio loop.
class WatchedSocket {
 public:
  using Parts = std::vector<zmq::message_t>;
  using Handler = std::function<void(Parts&)>;

  // `on_signal` means only that there may be something to read: call `drain`.
  WatchedSocket(asio::io_context& loop, zmq::socket_t socket, Handler on_message,
                std::function<void(WatchedSocket&)> on_signal);
  WatchedSocket(const WatchedSocket&) = delete;
  WatchedSocket& operator=(const WatchedSocket&) = delete;
  ~WatchedSocket();

  // Hands over the messages that have arrived. False if it stopped early, so that a flood cannot starve the timers.
  bool drain();

  // Never blocks: a message with no route or no room is dropped, and the link sends it again.
  // A send can swallow the signal of an arrival, so drain afterwards.
  void send(std::initializer_list<std::string_view> parts);

  zmq::socket_t& socket() { return socket_; }

 private:
  void await_signal();

  zmq::socket_t socket_;
  asio::posix::stream_descriptor signal_;
  Handler on_message_;
  std::function<void(WatchedSocket&)> on_signal_;
  Parts parts_;
};

}  // namespace almanac
