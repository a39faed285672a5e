#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "common/runtime/link.hpp"

namespace almanac::test {
namespace {

// Two links on a line of limited speed, which queues frames as TCP does. Time is simulated.
class Line {
 public:
  explicit Line(std::int64_t bytes_per_second) : bytes_per_second_(bytes_per_second) {}

  void run_until(const std::function<bool()>& done) {
    for (; !done() && now < Instant(1'000'000); now += Duration(10)) {
      for (std::size_t end = 0; end < 2; ++end) {
        links.at(end).transmit(now, [&](proto::Frame& frame) { carry(frame, queues_.at(end)); });
        for (Queue& queue = queues_.at(1 - end); !queue.empty() && queue.front().first <= now; queue.pop_front()) {
          longest_silence = std::max(longest_silence, now - links.at(end).last_heard());
          for (std::string& packet : links.at(end).receive(queue.front().second, now).packets)
            received.push_back(std::move(packet));
        }
      }
    }
  }
  void lose_all_in_flight() { queues_ = {}; }

  static constexpr Duration kHeartbeat{4000};
  std::array<Link, 2> links{Link(1, kHeartbeat, {}), Link(2, kHeartbeat, {})};
  Instant now{};
  std::vector<std::string> received;
  std::size_t bytes_carried = 0;
  Duration longest_silence{};

 private:
  using Queue = std::deque<std::pair<Instant, proto::Frame>>;

  void carry(const proto::Frame& frame, Queue& queue) {
    bytes_carried += frame.ByteSizeLong();
    const Duration takes(static_cast<std::int64_t>(frame.ByteSizeLong()) * 1000 / bytes_per_second_);
    queue.emplace_back(std::max(now, queue.empty() ? now : queue.back().first) + takes, frame);
  }

  std::int64_t bytes_per_second_;
  std::array<Queue, 2> queues_;
};

std::vector<std::string> packets_of(std::size_t count, std::size_t size) {
  std::vector<std::string> packets(count, std::string(size, '.'));
  for (std::size_t at = 0; at < count * size; at += 997)
    packets[at / size][at % size] = static_cast<char>('a' + at % 26);
  return packets;
}

TEST(Link, SendsNothingTwiceOnASlowLine) {
  for (const std::size_t count : {1, 60, 6000}) {
    constexpr std::size_t kBytes = 6'600'000;
    Line line(125'000);
    const std::vector<std::string> packets = packets_of(count, kBytes / count);
    for (const std::string& packet : packets) line.links[0].send(packet);
    line.run_until([&] { return line.links[0].drained(); });
    EXPECT_TRUE(line.received == packets);
    EXPECT_LT(line.bytes_carried, kBytes * 11 / 10);
    EXPECT_LT(line.longest_silence, 2 * Line::kHeartbeat);
  }
}

TEST(Link, SendsAgainWhatABrokenConnectionLost) {
  Line line(125'000);
  const std::vector<std::string> packets = packets_of(5, 300'000);
  for (const std::string& packet : packets) line.links[0].send(packet);
  line.run_until([&] { return line.received.size() == 2; });
  line.lose_all_in_flight();
  line.run_until([&] { return line.links[0].drained(); });
  EXPECT_TRUE(line.received == packets);
}

TEST(Link, GivesARestartedPeerNoHalfPacket) {
  Line line(125'000);
  line.links[0].send(std::string(1'000'000, 'x'));
  line.links[0].send("whole");
  line.run_until([&] { return line.now > Instant(4000); });
  line.links[1] = Link(3, Line::kHeartbeat, line.now);
  line.run_until([&] { return line.links[0].drained(); });
  EXPECT_TRUE(line.received == std::vector<std::string>{"whole"});
}

}  // namespace
}  // namespace almanac::test
