#include "common/runtime/zmq/zmq_host.hpp"

#include <csignal>

#include "common/runtime/zmq/transport.hpp"
#include "common/support/errors.hpp"

namespace almanac {
namespace {

Instant steady_now() {
  return std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now().time_since_epoch());
}

class ZmqHost {
 public:
  ZmqHost(const proto::NodeConfig& config, const std::optional<HostKey>& host_key, AgentFactory& local_agents,
          NodeListener& listener, const HostHooks& hooks)
      : hooks_(hooks), node_(config, local_agents, listener, random_id(), steady_now(), {host_key}) {
    signals_.add(SIGUSR1);
    hooks_.on_ready();
    transport_.emplace(
        loop_, config.network(), host_key,
        Transport::Handlers{
            .receive = [this](std::optional<NodeId> sender,
                              std::string_view frame) { return node_.receive(sender, frame, steady_now()); },
            .on_signal = [this] { turn(); },
            .complain = [&listener](const std::string& text) { listener.complaint(text); },
            .notice = [&listener](const std::string& text) { listener.notice(text); }});
    // Busy processes are many, so only the hub, which keeps the time limit and reports progress, ticks quickly.
    tick_every_ = Duration(NodeId(config.node()) == kHub ? 50 : 250);
  }

  void run() {
    await_signal();
    tick();
    loop_.run();
    if (!node_.failure().empty()) throw RunError("{}", node_.failure());
  }

 private:
  // Works until there is nothing to do, or until the timers and signals are due a look.
  void turn() {
    constexpr Duration kLongestTurn{20};
    const Instant began = steady_now();
    const FrameSink send = [this](NodeId to, const std::string& frame) { transport_->send(to, frame); };
    transport_->drain();
    for (Instant now = began; node_.work(now, send) || transport_->drain();) {
      now = steady_now();
      if (now - began < kLongestTurn) continue;
      resume_soon();
      return;
    }
    if (node_.ended()) loop_.stop();
  }

  void resume_soon() {
    if (std::exchange(resuming_, true)) return;
    asio::post(loop_, [this] {
      resuming_ = false;
      turn();
    });
  }

  void tick() {
    transport_->drain();  // After a long step, a peer's word may be waiting unread.
    node_.tick(steady_now());
    hooks_.on_tick();
    turn();
    timer_.expires_after(tick_every_);
    timer_.async_wait([this](const boost::system::error_code& error) {
      if (!error) tick();
    });
  }

  void await_signal() {
    signals_.async_wait([this](const boost::system::error_code& error, int signal) {
      if (error) return;
      if (signal != SIGUSR1) throw Interrupted("interrupted");
      node_.wind_up();
      await_signal();
    });
  }

  const HostHooks& hooks_;
  asio::io_context loop_{1};
  asio::signal_set signals_{loop_, SIGINT, SIGTERM, SIGHUP};
  asio::steady_timer timer_{loop_};
  Duration tick_every_{};
  bool resuming_ = false;
  Node node_;
  std::optional<Transport> transport_;
};

}  // namespace

void run_on_zmq(const proto::NodeConfig& config, const std::optional<HostKey>& host_key, AgentFactory& local_agents,
                NodeListener& listener, const HostHooks& hooks) {
  ZmqHost(config, host_key, local_agents, listener, hooks).run();
}

}  // namespace almanac
