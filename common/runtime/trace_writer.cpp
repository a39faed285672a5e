#include "common/runtime/trace_writer.hpp"

#include <fcntl.h>
#include <google/protobuf/io/coded_stream.h>
#include <zstd.h>

#include <map>
#include <set>

#include "common/runtime/sealing.hpp"
#include "common/support/errors.hpp"
#include "common/support/lists.hpp"
#include "common/support/result_files.hpp"
#include "common/time/calendar.hpp"

namespace almanac {
namespace {

using Name = proto::TraceHeader::Name;

template <class Span>
std::int64_t in_microseconds(Span span) {
  return std::chrono::duration_cast<std::chrono::microseconds>(span).count();
}

void add_meetings(const proto::NodeConfig& config, proto::TraceHeader& header) {
  std::map<std::uint32_t, std::pair<Slot, std::set<std::uint32_t>>> meetings;
  for (const proto::MeetingFacts& facts : config.synchronizer().facts()) {
    const auto address = static_cast<std::uint32_t>(meetings.size() + 1);
    meetings[address].first = facts.length();
  }
  for (const proto::EventShare& event : config.events()) {
    meetings[event.address()].first = event.length();
    for (const proto::EventShare::Party& party : event.parties()) {
      if (party.role() == proto::REQUIRED) meetings[event.address()].second.insert(party.address());
    }
  }
  for (const proto::KnownMeeting& known : config.meetings()) {
    meetings[known.event()].first = known.facts().length();
    for (const std::uint32_t person : known.attendees()) {
      if (!is_in(person, known.optional())) meetings[known.event()].second.insert(person);
    }
  }
  for (const proto::Sealing::Meeting& meeting : config.sealing().meetings()) {
    for (const proto::Sealing::Attendance& host : meeting.hosts())
      meetings[meeting.event()].second.insert(host.required().begin(), host.required().end());
  }
  for (const auto& [address, known] : meetings) {
    proto::TraceHeader::Meeting& meeting = *header.add_meetings();
    meeting.set_address(address);
    meeting.set_length(known.first);
    meeting.mutable_required()->Assign(known.second.begin(), known.second.end());
  }
}

proto::TraceHeader header_for(const proto::NodeConfig& config) {
  proto::TraceHeader header;
  header.set_version(kTraceVersion);
  header.set_node(config.node());
  header.set_began(in_microseconds(std::chrono::system_clock::now().time_since_epoch()));
  *header.mutable_calendar() = config.calendar();
  std::map<std::uint32_t, std::pair<Name::Kind, const std::string*>> names;
  if (config.has_synchronizer()) header.add_agents(kSynchronizer.value);
  for (const std::string& id : config.synchronizer().meetings())
    names.try_emplace(names.size() + 1, Name::MEETING, &id);
  for (const std::string& id : config.synchronizer().people()) names.try_emplace(names.size() + 1, Name::OWNER, &id);
  for (const std::string& id : config.synchronizer().rooms()) names.try_emplace(names.size() + 1, Name::OWNER, &id);
  for (const std::string& id : config.synchronizer().orders()) names.try_emplace(names.size() + 1, Name::OWNER, &id);
  for (const proto::EventShare& event : config.events()) {
    header.add_agents(event.address());
    names.try_emplace(event.address(), Name::MEETING, &event.id());
  }
  for (const auto* owners : {&config.owners(), &config.orders()}) {
    for (const proto::OwnerShare& owner : *owners) {
      header.add_agents(owner.address());
      names.try_emplace(owner.address(), Name::OWNER, &owner.id());
      for (const auto& invitation : owner.invitations())
        names.try_emplace(invitation.event(), Name::MEETING, &invitation.id());
    }
  }
  for (const proto::Contact& contact : config.contacts())
    names.try_emplace(contact.address(), Name::OWNER, &contact.name());
  if (const std::optional<Address> delegate = own_delegate(config)) header.add_agents(delegate->value);
  header.set_first_delegate(config.sealing().first_delegate());
  for (const proto::Sealing::Host& host : config.sealing().hosts()) header.add_hosts(host.name());
  header.set_host(config.network().host());
  if (!header.host().empty()) add_meetings(config, header);
  for (const auto& [address, known] : names) {
    Name& name = *header.add_names();
    name.set_address(address);
    name.set_kind(known.first);
    name.set_id(*known.second);
  }
  return header;
}

}  // namespace

// A small window keeps the memory low, here and in a reader that has hundreds of files open.
TraceWriter::TraceWriter(const proto::NodeConfig& config) : config_(config), compressor_(ZSTD_createCCtx()) {
  ZSTD_CCtx_setParameter(compressor_, ZSTD_c_compressionLevel, 1);
  ZSTD_CCtx_setParameter(compressor_, ZSTD_c_windowLog, 14);
  ZSTD_CCtx_setParameter(compressor_, ZSTD_c_hashLog, 12);
  ZSTD_CCtx_setParameter(compressor_, ZSTD_c_checksumFlag, 1);
}

TraceWriter::~TraceWriter() {
  try {
    flush();
  } catch (const RunError&) {  // A run that ends well has called `close`, so another error is on its way.
  }
  ZSTD_freeCCtx(compressor_);
}

void TraceWriter::record(std::uint64_t epoch, std::uint64_t clock, Address from, std::span<const Address> to,
                         const proto::Message& message) {
  constexpr std::size_t kBlockBytes = 8192;  // A reader loses at most one block of a file that is cut short.
  if (epoch != epoch_) open(epoch);
  if (!file_) return;
  record_.set_clock(clock);
  record_.set_elapsed(in_microseconds(std::chrono::steady_clock::now() - began_));
  record_.set_from(from.value);
  record_.clear_to();
  for (const Address receiver : to) record_.add_to(receiver.value);
  record_.set_round(message.round());
  record_.set_type(message.body_case());
  message.SerializeToString(record_.mutable_message());
  append(record_);
  if (pending_.size() >= kBlockBytes) flush();
}

void TraceWriter::open(std::uint64_t epoch) {
  close();
  epoch_ = epoch;
  const Path folder = Path(config_.output().directory()) / result_files::kTraces;
  path_ = folder / fmt::format("{}-{:x}{}", config_.node(), epoch, kTraceExtension);
  prepare_directory(folder);
  file_ = Descriptor(::open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
  if (!file_) throw RunError("{}: cannot write the trace: {}", shown(path_), last_system_error());
  began_ = std::chrono::steady_clock::now();
  proto::TraceHeader header = header_for(config_);
  header.set_epoch(epoch);
  append(header);
  flush();
}

void TraceWriter::append(const google::protobuf::MessageLite& message) {
  using google::protobuf::io::CodedOutputStream;
  const auto size = static_cast<std::uint32_t>(message.ByteSizeLong());
  const std::size_t at = pending_.size();
  pending_.resize(at + CodedOutputStream::VarintSize32(size) + size);
  message.SerializeWithCachedSizesToArray(
      CodedOutputStream::WriteVarint32ToArray(size, reinterpret_cast<std::uint8_t*>(&pending_[at])));
}

void TraceWriter::flush() {
  if (file_ && !pending_.empty()) compress(false);
}

void TraceWriter::close() {
  if (!file_) return;
  compress(true);
  if (::fsync(file_.get()) != 0 || !file_.close())
    throw RunError("{}: cannot write the trace: {}. Is the disk full?", shown(path_), last_system_error());
}

void TraceWriter::compress(bool last) {
  compressed_.resize(ZSTD_compressBound(pending_.size()) + 64);
  ZSTD_inBuffer input{pending_.data(), pending_.size(), 0};
  for (std::size_t left = 1; left > 0;) {
    ZSTD_outBuffer output{compressed_.data(), compressed_.size(), 0};
    left = ZSTD_compressStream2(compressor_, &output, &input, last ? ZSTD_e_end : ZSTD_e_flush);
    if (ZSTD_isError(left) != 0 || !write_all(file_.get(), {compressed_.data(), output.pos})) {
      pending_.clear();
      throw RunError("{}: cannot write the trace: {}. Is the disk full?", shown(path_), last_system_error());
    }
  }
  pending_.clear();
}

}  // namespace almanac
