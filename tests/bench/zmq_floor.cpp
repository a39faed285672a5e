// The floor for a process per agent: the frames of a negotiation through bare ZeroMQ, with no protobuf and no logic.
//
// usage: zmq_floor DIR < PLAN
// Each line of the plan is a meeting: how many rounds it is live, then its attendees' numbers. Sockets go into DIR.
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <iostream>
#include <map>
#include <sstream>
#include <string>
#include <vector>
#include <zmq.hpp>

namespace {

using Words = std::vector<std::string>;

zmq::socket_t bound(zmq::context_t& context, const std::string& endpoint) {
  zmq::socket_t socket(context, zmq::socket_type::router);
  socket.set(zmq::sockopt::backlog, 4096);
  socket.bind(endpoint);
  return socket;
}

zmq::socket_t connected(zmq::context_t& context, const std::string& endpoint, const std::string& greeting) {
  zmq::socket_t socket(context, zmq::socket_type::dealer);
  socket.set(zmq::sockopt::reconnect_ivl, 10);
  socket.connect(endpoint);
  socket.send(zmq::buffer(greeting));
  return socket;
}

std::string take(zmq::socket_t& socket) {
  zmq::message_t frame;
  return socket.recv(frame) ? frame.to_string() : "";
}

// Hears from each peer for how many rounds it stays. Then `play` is given a function that plays one round.
template <class Rounds>
void conduct(zmq::socket_t router, int peers, Rounds&& play) {
  std::vector<std::pair<std::string, int>> routes(peers);
  for (auto& [route, rounds] : routes) {
    route = take(router);
    rounds = std::stoi(take(router));
  }
  play([&](int round) {
    std::erase_if(routes, [&](const auto& route) { return route.second < round; });
    for (const auto& route : routes) {
      router.send(zmq::buffer(route.first), zmq::send_flags::sndmore);
      router.send(zmq::str_buffer("go"));
    }
    for (std::size_t part = 0; part < 2 * routes.size(); ++part) take(router);
    return !routes.empty();
  });
}

// DIR synchronizer MEETINGS | DIR event NUMBER ROUNDS ATTENDEES | DIR person (MEETING ROUNDS)...
void be_agent(const Words& words) {
  zmq::context_t context;
  const std::string at = "ipc://" + words[0] + '/';
  if (words[1] == "synchronizer") {
    return conduct(bound(context, at + "hub"), std::stoi(words[2]), [](auto&& play) {
      for (int round = 1; play(round); ++round) {
      }
    });
  }
  if (words[1] == "event") {
    return conduct(bound(context, at + words[2]), std::stoi(words[4]), [&](auto&& play) {
      zmq::socket_t hub = connected(context, at + "hub", words[3]);
      for (int round = 1; round <= std::stoi(words[3]); ++round) {
        take(hub);
        play(round);
        hub.send(zmq::str_buffer("done"));
      }
    });
  }
  std::vector<zmq::socket_t> sockets;
  std::vector<zmq::pollitem_t> items;
  std::vector<int> left;
  for (std::size_t i = 2; i < words.size(); i += 2) {
    items.push_back({sockets.emplace_back(connected(context, at + words[i], words[i + 1])).handle(), 0, ZMQ_POLLIN, 0});
    left.push_back(std::stoi(words[i + 1]));
  }
  while (!items.empty()) {
    zmq::poll(items);
    for (std::size_t i = items.size(); i-- > 0;) {
      if (items[i].revents == 0) continue;
      zmq::socket_ref socket(zmq::from_handle, items[i].socket);
      if (zmq::message_t frame; socket.recv(frame)) socket.send(frame, zmq::send_flags::none);
      if (--left[i] > 0) continue;
      items.erase(items.begin() + static_cast<std::ptrdiff_t>(i));
      left.erase(left.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
}

bool spawn(Words words) {
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  pid_t pid = 0;
  return ::posix_spawn(&pid, "/proc/self/exe", nullptr, nullptr, arguments.data(), environ) == 0;
}

bool run_plan(const std::string& directory) {
  std::vector<Words> events;
  std::map<std::string, Words> people;
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream fields(line);
    std::string rounds;
    fields >> rounds;
    const std::string number = std::to_string(events.size());
    int attendees = 0;
    for (std::string person; fields >> person; ++attendees) {
      Words& words = people.try_emplace(person, Words{"zmq_floor", directory, "person"}).first->second;
      words.insert(words.end(), {number, rounds});
    }
    events.push_back({"zmq_floor", directory, "event", number, rounds, std::to_string(attendees)});
  }
  bool sound = spawn({"zmq_floor", directory, "synchronizer", std::to_string(events.size())});
  for (const Words& words : events) sound = sound && spawn(words);
  for (const auto& person : people) sound = sound && spawn(person.second);
  for (int status = 0; sound && ::wait(&status) > 0;) sound = status == 0;
  return sound;
}

}  // namespace

int main(int argc, char** argv) try {
  const Words words(argv + 1, argv + argc);
  if (words.size() < 2) return words.size() == 1 && run_plan(words[0]) ? 0 : 1;
  be_agent(words);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "zmq_floor: " << error.what() << '\n';
  return 1;
}
