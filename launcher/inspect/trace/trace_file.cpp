#include "launcher/inspect/trace/trace_file.hpp"

#include <fcntl.h>
#include <google/protobuf/io/coded_stream.h>
#include <sys/stat.h>
#include <zstd.h>

#include "common/runtime/conversions.hpp"
#include "common/runtime/trace_writer.hpp"
#include "common/support/errors.hpp"

namespace almanac {

TraceFile::TraceFile(Path path)
    : path_(std::move(path)),
      file_(::open(path_.c_str(), O_RDONLY | O_CLOEXEC)),
      decompressor_(ZSTD_createDCtx(), ZSTD_freeDCtx) {
  if (!file_)
    throw InputError("{}: cannot read it: {}. A trace is private to the user who ran it.", shown(path_),
                     last_system_error());
}

std::uint64_t TraceFile::size() const {
  struct stat status {};
  return ::fstat(file_.get(), &status) == 0 ? status.st_size : 0;
}

const proto::TraceHeader* TraceFile::header() {
  if (header_) return &*header_;
  proto::TraceHeader read;
  const bool found = read_message(read);
  if (read.version() > kTraceVersion) {
    throw InputError("{}: the trace is of version {}, and this almanac reads up to version {}. Upgrade almanac.",
                     shown(path_), read.version(), kTraceVersion);
  }
  if (damaged_ || (found && (read.version() == 0 || !is_sound(read.calendar())))) {
    throw InputError("{}: this is not a trace of almanac's, or its start is damaged. Move it out of the directory.",
                     shown(path_));
  }
  return found ? &header_.emplace(std::move(read)) : nullptr;
}

const proto::TraceRecord* TraceFile::peek() {
  has_record_ = has_record_ || (header() != nullptr && read_message(record_));
  return has_record_ ? &record_ : nullptr;
}

bool TraceFile::read_message(google::protobuf::MessageLite& message) {
  constexpr std::uint32_t kLargestRecord = 1U << 28U;
  while (!damaged_) {
    const std::size_t available = plain_.size() - plain_used_;
    google::protobuf::io::CodedInputStream input(reinterpret_cast<const std::uint8_t*>(plain_.data() + plain_used_),
                                                 static_cast<int>(available));
    std::uint32_t size = 0;
    const bool sized = input.ReadVarint32(&size);
    if (sized && available - input.CurrentPosition() >= size) {
      damaged_ = !message.ParseFromArray(plain_.data() + plain_used_ + input.CurrentPosition(), static_cast<int>(size));
      plain_used_ += input.CurrentPosition() + size;
      return !damaged_;
    }
    damaged_ = sized ? size > kLargestRecord : available > 10;
    if (!decompress_more()) break;
  }
  return false;
}

// One block at a time, so that damage in the next does not cost this one.
bool TraceFile::decompress_more() {
  constexpr std::size_t kStep = 16384;
  plain_.erase(0, std::exchange(plain_used_, 0));
  if (input_used_ == input_.size()) {
    input_.resize(kStep);
    input_.resize(std::max<ssize_t>(0, ::read(file_.get(), input_.data(), kStep)));
    input_used_ = 0;
    bytes_read_ += input_.size();
  }
  if (input_.empty() && !std::exchange(output_was_full_, false)) return false;
  const std::size_t before = plain_.size();
  plain_.resize(before + kStep);
  ZSTD_inBuffer input{input_.data(), std::min(input_.size(), input_used_ + wanted_), input_used_};
  ZSTD_outBuffer output{plain_.data(), plain_.size(), before};
  const std::size_t hint = ZSTD_decompressStream(decompressor_.get(), &output, &input);
  plain_.resize(output.pos);
  damaged_ = damaged_ || ZSTD_isError(hint) != 0;
  output_was_full_ = hint != 0 && output.pos == before + kStep;
  whole_ = hint == 0;
  wanted_ = std::clamp<std::size_t>(hint, 1, kStep);
  return std::exchange(input_used_, input.pos) < input.pos || output.pos > before;
}

}  // namespace almanac
