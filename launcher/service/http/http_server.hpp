#pragma once

#include "launcher/service/http/messages.hpp"

namespace almanac::service {

// Serves HTTP/1.1 on one thread of its own, which never waits for a client.
//
// Invariant: each connection has a deadline whenever it is the client's turn. When there are too many, the one that has
// kept the server waiting longest makes room, so slow clients cannot shut others out.
class HttpServer {
 public:
  // As "127.0.0.1:8080" or "[::1]:8080". Port 0 takes a free one. Throws InputError.
  explicit HttpServer(const std::string& address);

  // The replies that have been given are still sent.
  ~HttpServer();

  // With the real port.
  std::string address() const;

  // Once it returns, the former handler is not called again. Without one, requests wait.
  void set_handler(HttpHandler handler);

 private:
  class Listener;
  class Session;
  class Channel;

  std::unique_ptr<Listener> listener_;
};

}  // namespace almanac::service
