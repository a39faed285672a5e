#include "launcher/engine/cluster/child_output.hpp"

#include <google/protobuf/io/coded_stream.h>
#include <poll.h>

#include <array>
#include <cstdint>

#include "common/support/text.hpp"

namespace almanac {

void ChildOutput::read(int milliseconds) {
  std::array<char, 65536> block{};
  for (pollfd readable{pipe_.reading.get(), POLLIN, 0}; ::poll(&readable, 1, milliseconds) > 0; milliseconds = 0) {
    const ssize_t count = ::read(readable.fd, block.data(), block.size());
    if (count <= 0) break;
    unread_.append(block.data(), count);
  }
}

std::vector<std::string> ChildOutput::take_lines() {
  read(0);
  std::vector<std::string> lines = split(unread_, '\n');
  unread_ = lines.back();
  lines.pop_back();
  return lines;
}

std::vector<proto::Report> ChildOutput::await_reports(int milliseconds) {
  read(milliseconds);
  std::vector<proto::Report> reports;
  for (;;) {
    google::protobuf::io::CodedInputStream input(reinterpret_cast<const std::uint8_t*>(unread_.data()),
                                                 static_cast<int>(unread_.size()));
    std::uint32_t size = 0;
    if (!input.ReadVarint32(&size) || unread_.size() - input.CurrentPosition() < size) return reports;
    reports.emplace_back().ParseFromArray(unread_.data() + input.CurrentPosition(), static_cast<int>(size));
    unread_.erase(0, input.CurrentPosition() + size);
  }
}

}  // namespace almanac
