#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "common/support/descriptor.hpp"
#include "common/support/files.hpp"
#include "proto/trace.pb.h"

struct ZSTD_DCtx_s;

namespace almanac {

// Reads one process's trace as a stream. The file may still be growing, or cut short.
class TraceFile {
 public:
  explicit TraceFile(Path path);

  // Null until the file holds that much.
  const proto::TraceHeader* header();
  const proto::TraceRecord* peek();
  void pop() { has_record_ = false; }

  // Once `peek` gives null: whether the writer finished the file.
  bool is_whole() const { return whole_ && !damaged_; }

  const Path& path() const { return path_; }
  std::uint64_t size() const;
  std::uint64_t bytes_read() const { return bytes_read_; }

 private:
  bool read_message(google::protobuf::MessageLite& message);
  bool decompress_more();

  Path path_;
  Descriptor file_;
  std::unique_ptr<ZSTD_DCtx_s, std::size_t (*)(ZSTD_DCtx_s*)> decompressor_;
  std::string input_;
  std::size_t input_used_ = 0;
  std::size_t wanted_ = 1;  // How many bytes the decompressor asks for next.
  bool output_was_full_ = false;
  std::string plain_;
  std::size_t plain_used_ = 0;
  std::uint64_t bytes_read_ = 0;
  std::optional<proto::TraceHeader> header_;
  proto::TraceRecord record_;
  bool has_record_ = false;
  bool whole_ = false;
  bool damaged_ = false;
};

}  // namespace almanac
