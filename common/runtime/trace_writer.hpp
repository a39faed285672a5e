#pragma once

#include <chrono>
#include <memory>

#include "common/runtime/dispatcher.hpp"
#include "common/support/descriptor.hpp"
#include "common/support/files.hpp"
#include "proto/trace.pb.h"

struct ZSTD_CCtx_s;

namespace almanac {

constexpr std::uint32_t kTraceVersion = 1;
constexpr const char* kTraceExtension = ".trace";

// Writes a process's messages into its output directory, under trace/.
class TraceWriter final : public MessageObserver {
 public:
  explicit TraceWriter(const proto::NodeConfig& config);
  TraceWriter(const TraceWriter&) = delete;
  TraceWriter& operator=(const TraceWriter&) = delete;
  ~TraceWriter() override;

  void record(std::uint64_t epoch, std::uint64_t clock, Address from, std::span<const Address> to,
              const proto::Message& message) override;

  // In a local run the sender's own trace is in the same folder, so arrivals need no record.
  bool wants_arrivals() const override { return config_.output().supervisor() == 0; }

  // What was recorded can be read after this, even if the process dies.
  void flush();

  // Marks the file as whole.
  void close();

 private:
  void open(std::uint64_t epoch);
  void append(const google::protobuf::MessageLite& message);
  void compress(bool last);

  const proto::NodeConfig& config_;
  ZSTD_CCtx_s* compressor_;
  std::uint64_t epoch_ = 0;
  Path path_;
  Descriptor file_;
  std::chrono::steady_clock::time_point began_;
  proto::TraceRecord record_;
  std::string pending_;
  std::string compressed_;
};

}  // namespace almanac
