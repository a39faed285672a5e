#include "launcher/service/http/http_server.hpp"

// clang-format off
#include "common/runtime/zmq/asio.hpp"
// clang-format on

#include <sys/resource.h>

#include <boost/asio/dispatch.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/write.hpp>

#include <deque>
#include <future>
#include <list>
#include <thread>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "launcher/service/http/call_reader.hpp"

namespace almanac::service {
namespace {

using namespace std::chrono_literals;
using Tcp = asio::ip::tcp;
using Deadline = std::chrono::steady_clock::time_point;
using ErrorCode = boost::system::error_code;

constexpr auto kIdleTime = 60s;
constexpr auto kTimeForACall = 15s;
constexpr auto kTimeForAReply = 30s;
constexpr auto kLingerTime = 2s;
constexpr std::size_t kMostConnections = 2000;
constexpr std::size_t kDescriptorsForTheRest = 200;
constexpr std::size_t kLongestBacklogOfAStream = std::size_t{1} << 20U;

std::string head_of(const Reply& reply, bool keeps_alive, bool has_length) {
  std::string head = fmt::format("HTTP/1.1 {} {}\r\n", reply.status, phrase_of_status(reply.status));
  if (!reply.content_type.empty()) head += "Content-Type: " + reply.content_type + "\r\n";
  if (has_length && reply.status != 204) head += fmt::format("Content-Length: {}\r\n", reply.body.size());
  for (const auto& [name, value] : reply.headers) head += fmt::format("{}: {}\r\n", name, value);
  return head + (keeps_alive ? "Connection: keep-alive\r\n" : "Connection: close\r\n") +
         (reply.never_changes ? "Cache-Control: max-age=31536000, immutable\r\n" : "Cache-Control: no-store\r\n") +
         "X-Content-Type-Options: nosniff\r\nReferrer-Policy: same-origin\r\n\r\n";
}

Tcp::endpoint endpoint_of(const std::string& address) {
  const std::size_t colon = std::min(address.rfind(':'), address.size());
  const std::string host = replaced(replaced(address.substr(0, colon), "[", ""), "]", "");
  const std::optional<std::uint16_t> port =
      parse_number<std::uint16_t>(address.substr(std::min(colon + 1, address.size())));
  ErrorCode error;
  const asio::ip::address ip = asio::ip::make_address(host == "localhost" ? "127.0.0.1" : host, error);
  if (error || !port)
    throw InputError("--listen: {} is not an address with a port. Write it as 127.0.0.1:8080.", in_quotes(address));
  return {ip, *port};
}

std::size_t room_for_connections() {
  rlimit limit{};
  ::getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur =
      std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, kMostConnections + kDescriptorsForTheRest));
  ::setrlimit(RLIMIT_NOFILE, &limit);
  return std::min<std::size_t>(kMostConnections,
                               limit.rlim_cur - std::min<rlim_t>(limit.rlim_cur / 2, kDescriptorsForTheRest));
}

}  // namespace

class HttpServer::Listener {
 public:
  explicit Listener(const std::string& address);
  ~Listener();

  void accept();
  void sweep();
  void make_room();
  void hand_over(HttpCall call, std::shared_ptr<ReplyChannel> channel);

  asio::io_context io{1};
  Tcp::acceptor acceptor{io};
  asio::steady_timer sweeper{io};
  std::string bound;
  std::list<std::shared_ptr<Session>> sessions;
  std::size_t most_sessions = room_for_connections();
  HttpHandler handler;
  std::deque<std::pair<HttpCall, std::shared_ptr<ReplyChannel>>> parked;
  std::array<char, 16384> scratch{};  // Bytes are taken only once they are there, so all connections share it.
  bool is_accepting = false;
  std::thread thread;
};

// One connection. All but `is_open` is for the server's thread.
class HttpServer::Session : public std::enable_shared_from_this<Session> {
 public:
  Session(Listener& listener, Tcp::socket socket) : listener_(listener), socket_(std::move(socket)) {}

  void start() {
    position_ = listener_.sessions.insert(listener_.sessions.end(), shared_from_this());
    ErrorCode ignored;
    std::ignore = socket_.set_option(Tcp::no_delay(true), ignored);
    std::ignore = socket_.non_blocking(true, ignored);
    await_call();
  }

  void close() {
    if (!is_open.exchange(false)) return;
    ErrorCode ignored;
    std::ignore = socket_.close(ignored);
    listener_.sessions.erase(position_);
  }

  void reply(const Reply& reply) {
    phase_ = keeps_alive_ ? Phase::replying : Phase::ending;
    write(head_of(reply, keeps_alive_, true) + (wants_only_the_head_ ? "" : reply.body));
  }

  void begin_stream(const Reply& head) {
    phase_ = Phase::streaming;
    write(head_of(head, false, false) + head.body);
    read();  // To notice when the client goes.
  }

  void write(const std::string& bytes) {
    unsent_ += bytes;
    if (phase_ == Phase::streaming && unsent_.size() > kLongestBacklogOfAStream) return close();
    if (!sending_.empty() || !is_open) return;
    sending_ = std::exchange(unsent_, {});
    if (phase_ != Phase::reading) wait_for_client(kTimeForAReply);
    asio::async_write(socket_, asio::buffer(sending_),
                      [self = shared_from_this()](ErrorCode error, std::size_t /*size*/) {
                        error ? self->close() : self->after_writing();
                      });
  }

  void time_out() {
    if (phase_ != Phase::reading || !reader_.is_within_a_call()) return close();
    keeps_alive_ = false;
    reply(Reply::problem(408, fmt::format("A request must arrive whole within {} seconds.", kTimeForACall.count())));
  }

  bool is_sending() const { return !sending_.empty(); }

  std::atomic<bool> is_open = true;
  Deadline waits_since = Deadline::max();  // For the client. Both are the end of time while it is the server's turn.
  Deadline deadline = Deadline::max();

 private:
  enum class Phase : std::uint8_t { reading, handling, replying, streaming, ending };

  void wait_for_client(std::chrono::seconds time) {
    deadline = (waits_since = std::chrono::steady_clock::now()) + time;
  }

  void after_writing() {
    sending_ = std::string();
    if (!unsent_.empty()) return write("");
    if (phase_ == Phase::replying) return await_call();
    if (phase_ == Phase::streaming) deadline = waits_since = Deadline::max();
    if (phase_ != Phase::ending) return;
    // Closing with bytes unread would reset the connection, and the client might never see the reply.
    ErrorCode ignored;
    std::ignore = socket_.shutdown(Tcp::socket::shutdown_send, ignored);
    wait_for_client(kLingerTime);
    read();
  }

  void await_call() {
    phase_ = Phase::reading;
    wants_only_the_head_ = false;
    wait_for_client(reader_.is_within_a_call() ? kTimeForACall : kIdleTime);
    take_step();
  }

  void read() {
    if (std::exchange(is_reading_, true)) return;
    socket_.async_wait(Tcp::socket::wait_read,
                       [self = shared_from_this()](ErrorCode error) { error ? self->close() : self->take_bytes(); });
  }

  void take_bytes() {
    is_reading_ = false;
    ErrorCode error;
    const std::size_t size = socket_.read_some(asio::buffer(listener_.scratch), error);
    if (error && error != asio::error::would_block) return close();
    if (error || phase_ != Phase::reading) return read();
    if (!reader_.is_within_a_call()) wait_for_client(kTimeForACall);
    reader_.add({listener_.scratch.data(), size});
    take_step();
  }

  void take_step();

  Listener& listener_;
  Tcp::socket socket_;
  std::list<std::shared_ptr<Session>>::iterator position_;
  CallReader reader_;
  std::string sending_;
  std::string unsent_;
  Phase phase_ = Phase::reading;
  bool is_reading_ = false;
  bool keeps_alive_ = false;
  bool wants_only_the_head_ = false;
};

class HttpServer::Channel final : public ReplyChannel {
 public:
  Channel(asio::io_context& io, std::shared_ptr<Session> session) : io_(io), session_(std::move(session)) {}

  ~Channel() override try {
    if (is_a_stream_) on_its_thread([](Session& session) { session.close(); });
    if (!has_replied_) reply(Reply::problem(503, "The service is restarting. Nothing was changed; try again."));
  } catch (const std::exception&) {  // The client then meets its own time limit.
    return;
  }

  void reply(Reply reply) override {
    has_replied_ = true;
    on_its_thread([whole = std::move(reply)](Session& session) { session.reply(whole); });
  }

  void begin_stream(Reply head) override {
    has_replied_ = is_a_stream_ = true;
    on_its_thread([first = std::move(head)](Session& session) { session.begin_stream(first); });
  }

  void send(std::string text) override {
    on_its_thread([more = std::move(text)](Session& session) { session.write(more); });
  }

  bool is_open() const override { return session_->is_open; }

 private:
  void on_its_thread(std::function<void(Session&)> step) {
    asio::dispatch(io_, [session = session_, todo = std::move(step)] { todo(*session); });
  }

  asio::io_context& io_;
  std::shared_ptr<Session> session_;
  bool has_replied_ = false;
  bool is_a_stream_ = false;
};

void HttpServer::Session::take_step() {
  CallReader::Step step = reader_.next();
  if (step.expects_continue) write("HTTP/1.1 100 Continue\r\n\r\n");
  if (!step.call && !step.refusal) return read();
  keeps_alive_ = step.call && step.call->keeps_alive;
  if (step.refusal) return reply(*step.refusal);
  phase_ = Phase::handling;
  deadline = waits_since = Deadline::max();
  wants_only_the_head_ = step.call->method == "HEAD";
  if (wants_only_the_head_) step.call->method = "GET";
  listener_.hand_over(std::move(*step.call), std::make_shared<Channel>(listener_.io, shared_from_this()));
}

HttpServer::Listener::Listener(const std::string& address) {
  try {
    acceptor = Tcp::acceptor(io, endpoint_of(address));
  } catch (const boost::system::system_error& error) {
    throw InputError("--listen: cannot listen on {}: {}. Give another address or port.", printable(address),
                     error.code().message());
  }
  const Tcp::endpoint own = acceptor.local_endpoint();
  bound = fmt::format(fmt::runtime(own.address().is_v6() ? "[{}]:{}" : "{}:{}"), own.address().to_string(), own.port());
  sweep();
  thread = std::thread([this] { io.run(); });
}

HttpServer::Listener::~Listener() {
  io.stop();
  thread.join();
  ErrorCode ignored;
  std::ignore = acceptor.close(ignored);
  parked.clear();
  try {
    io.restart();
    const Deadline last = std::chrono::steady_clock::now() + kLingerTime;
    while (io.poll() > 0 || std::ranges::any_of(sessions, &Session::is_sending)) {
      if (io.run_one_for(10ms); std::chrono::steady_clock::now() > last) break;
    }
  } catch (const std::exception&) {  // The last replies are then lost, as in a crash.
  }
  while (!sessions.empty()) std::shared_ptr(sessions.front())->close();
  parked.clear();
}

void HttpServer::Listener::accept() {
  is_accepting = true;
  acceptor.async_accept([this](ErrorCode error, Tcp::socket socket) {
    is_accepting = false;
    if (error) return;  // As when descriptors have run out. The next sweep tries again.
    if (sessions.size() >= most_sessions) make_room();
    if (sessions.size() < most_sessions) {
      std::make_shared<Session>(*this, std::move(socket))->start();
    } else {
      const Reply refusal = Reply::problem(
          503, fmt::format("The service takes up to {} connections at once. Try again soon.", most_sessions));
      socket.send(asio::buffer(head_of(refusal, false, true) + refusal.body), 0, error);
    }
    accept();
  });
}

void HttpServer::Listener::make_room() {
  const std::shared_ptr<Session> slowest = std::ranges::min(sessions, {}, &Session::waits_since);
  if (slowest->waits_since != Deadline::max()) slowest->close();
}

void HttpServer::Listener::sweep() {
  if (!acceptor.is_open()) return;
  const Deadline now = std::chrono::steady_clock::now();
  for (const std::shared_ptr<Session>& session : std::vector(sessions.begin(), sessions.end())) {
    if (session->deadline < now) session->time_out();
  }
  if (!is_accepting) accept();
  sweeper.expires_after(1s);
  sweeper.async_wait([this](ErrorCode /*cancelled*/) { sweep(); });
}

void HttpServer::Listener::hand_over(HttpCall call, std::shared_ptr<ReplyChannel> channel) {
  handler ? handler(std::move(call), std::move(channel))
          : void(parked.emplace_back(std::move(call), std::move(channel)));
}

HttpServer::HttpServer(const std::string& address) : listener_(std::make_unique<Listener>(address)) {}

HttpServer::~HttpServer() = default;

std::string HttpServer::address() const { return listener_->bound; }

void HttpServer::set_handler(HttpHandler handler) {
  std::promise<void> done;
  const std::future<void> is_set = done.get_future();
  asio::post(listener_->io, [&] {
    listener_->handler = std::move(handler);
    for (auto& [call, channel] : std::exchange(listener_->parked, {}))
      listener_->hand_over(std::move(call), std::move(channel));
    done.set_value();
  });
  is_set.wait();
}

}  // namespace almanac::service
