#include "common/runtime/zmq/watched_socket.hpp"

namespace almanac {

WatchedSocket::WatchedSocket(asio::io_context& loop, zmq::socket_t socket, Handler on_message,
                             std::function<void(WatchedSocket&)> on_signal)
    : socket_(std::move(socket)),
      signal_(loop, socket_.get(zmq::sockopt::fd)),
      on_message_(std::move(on_message)),
      on_signal_(std::move(on_signal)) {
  await_signal();
}

WatchedSocket::~WatchedSocket() {
  try {
    signal_.release();  // The descriptor is ZeroMQ's to close.
  } catch (const boost::system::system_error&) {
    std::terminate();
  }
}

void WatchedSocket::await_signal() {
  signal_.async_wait(asio::posix::stream_descriptor::wait_read, [this](const boost::system::error_code& error) {
    if (error) return;
    on_signal_(*this);
    await_signal();
  });
}

bool WatchedSocket::drain() {
  constexpr int kMostAtOnce = 1024;
  constexpr std::size_t kMostParts = 8;
  for (int taken = 0; taken < kMostAtOnce; ++taken) {
    parts_.clear();
    for (bool more = true; more;) {
      zmq::message_t part;
      // A receive that finds nothing has also taken in ZeroMQ's pending commands, which rearms the signal.
      if (zmq_msg_recv(part.handle(), socket_.handle(), ZMQ_DONTWAIT) < 0) {
        if (zmq_errno() == EINTR) continue;
        return true;
      }
      more = part.more();
      if (parts_.size() < kMostParts) parts_.push_back(std::move(part));
    }
    on_message_(parts_);
  }
  return false;
}

void WatchedSocket::send(std::initializer_list<std::string_view> parts) {
  for (const std::string_view& part : parts) {
    const int flags = ZMQ_DONTWAIT | (&part + 1 == parts.end() ? 0 : ZMQ_SNDMORE);
    while (zmq_send(socket_.handle(), part.data(), part.size(), flags) < 0) {
      if (zmq_errno() != EINTR) return;
    }
  }
}

}  // namespace almanac
