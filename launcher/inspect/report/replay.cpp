#include "launcher/inspect/report/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "launcher/inspect/trace/moves.hpp"
#include "launcher/inspect/trace/payload.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostReplayBytes = std::size_t{4} << 20U;
constexpr std::size_t kMostInFrame = 4000;  // Records whose messages are listed.
constexpr std::size_t kLongestText = 80;
constexpr std::size_t kFirstFramesKept = 6;
constexpr std::size_t kRecordsInStep = 100;  // Of a strategy without rounds.

struct Frame {
  struct Mark {
    Slot start;
    Move::Kind intent;
    std::optional<Move::Kind> answer;
    std::optional<Move::Kind> verdict;
  };

  std::size_t number = 0;
  std::string title;
  std::uint32_t round = 0;
  std::size_t records = 0;
  std::size_t unlisted = 0;
  std::string messages;  // A JSON list.
  std::map<std::uint32_t, Mark> marks;
  std::map<std::uint32_t, std::optional<Slot>> holds;  // That changed since the frame before.

  std::size_t bytes() const { return messages.size() + 24 * marks.size() + 12 * holds.size(); }
};

// Without the parts that show one person's calendar: the starts that they offer, and what a start does to their days.
proto::Message without_calendars(proto::Message message) {
  if (message.has_preferences() || message.has_figures()) message.clear_body();
  if (message.has_confirm()) message.mutable_confirm()->clear_discomfort();
  if (message.collision().has_prices()) {
    proto::market::Prices& prices = *message.mutable_collision()->mutable_prices();
    prices.clear_days();
    prices.clear_day_income();
    prices.clear_day_prices();
  } else if (message.collision().has_news()) {
    proto::market::News& news = *message.mutable_collision()->mutable_news();
    news.clear_day_costs();
    news.clear_keeping_cost();
    news.clear_ties();
  }
  return message;
}

// Keeps the first frames and the last, and of the others every `stride`th; the stride doubles when they grow too large.
class FrameRecorder {
 public:
  FrameRecorder(const Trace& trace, bool with_calendars)
      : trace_(trace), with_calendars_(with_calendars), moves_([this](const Move& move) { note(move); }) {
    listed_.begin_list();
  }

  void add(const proto::TraceRecord& record, const proto::Message& message) {
    if (std::string title = next_title(message); !title.empty()) begin_frame(std::move(title), record.round());
    moves_.read(record, message);
    if (++frame_.records > kMostInFrame || !is_kept(frame_)) {
      frame_.unlisted += record.to_size();
      return;
    }
    listed_.begin_list().value(record.from()).list(record.to(), [&](std::uint32_t to) { listed_.value(to); });
    listed_.value(type_name(record.type()))
        .value(payload_text(with_calendars_ ? message : without_calendars(message), trace_).substr(0, kLongestText))
        .end_list();
  }

  void write(JsonWriter& json) {
    end_list_of_messages();
    frames_.push_back(std::move(frame_));
    const auto write_frame = [&](const Frame& frame) {
      json.begin_object().field("title", frame.title).field("round", frame.round).field("unlisted", frame.unlisted);
      json.key("messages").verbatim(frame.messages);
      json.key("holds").list(frame.holds,
                             [&](const auto& hold) { json.tuple(hold.first - 1, hold.second.value_or(-1)); });
      json.key("marks").list(
          frame.marks, [&](const auto& mark) { json.tuple(mark.first - 1, mark.second.start, word_for(mark.second)); });
      json.end_object();
    };
    json.begin_object().field("total", frames_.back().number + 1).field("stride", stride_);
    json.field("first", kFirstFramesKept).key("frames").list(frames_, write_frame, 0).end_object();
  }

 private:
  static const char* word_for(const Frame::Mark& mark) {
    if (mark.verdict == Move::Kind::books) return "booked";
    if (mark.answer == Move::Kind::taken) return "taken";
    if (mark.answer == Move::Kind::contested) return mark.verdict == Move::Kind::backs_off ? "yields" : "contested";
    return mark.intent == Move::Kind::watches ? "watches" : "asks";
  }

  // Empty while the frame goes on.
  std::string next_title(const proto::Message& message) {
    if (ended_) return "";
    if (message.has_finish()) {
      ended_ = true;
      return "The result";
    }
    if (message.round() > frame_.round) return fmt::format("Round {}", message.round());
    const bool new_step = stepping_ ? frame_.records >= kRecordsInStep : message.has_admit();
    stepping_ = stepping_ || new_step;
    return new_step ? fmt::format("Step {}", frame_.number + 1) : "";
  }

  bool is_kept(const Frame& frame) const {
    return frame.number < kFirstFramesKept || frame.number % stride_ == 0 || (ended_ && &frame == &frame_);
  }

  void end_list_of_messages() {
    frame_.messages = std::exchange(listed_, JsonWriter()).end_list().take();
    listed_.begin_list();
  }

  void begin_frame(std::string title, std::uint32_t round) {
    end_list_of_messages();
    const std::size_t number = frame_.number + 1;
    frames_.push_back(std::exchange(frame_, {number, std::move(title), round}));
    bytes_ += frames_.back().bytes();
    thin(frames_.size() - 1);
    while (bytes_ > kMostReplayBytes && frames_.size() > kFirstFramesKept + 4) {
      stride_ *= 2;
      thin(0);
    }
  }

  // A dropped frame leaves its changes to the next one.
  void thin(std::size_t from) {
    std::size_t kept = from;
    for (std::size_t i = from; i < frames_.size(); ++i) {
      if (is_kept(frames_[i])) {
        std::swap(frames_[kept++], frames_[i]);
        continue;
      }
      const bool last = i + 1 == frames_.size();
      Frame& heir = last ? frame_ : frames_[i + 1];
      bytes_ -= frames_[i].bytes() + (last ? 0 : heir.bytes());
      heir.holds.swap(frames_[i].holds);
      for (const auto& [event, start] : frames_[i].holds) heir.holds[event] = start;
      bytes_ += last ? 0 : heir.bytes();
    }
    frames_.resize(kept);
  }

  void note(const Move& move) {
    if (move.kind == Move::Kind::holds) frame_.holds[move.event] = move.start;
    if (move.kind == Move::Kind::holds || move.kind == Move::Kind::loses || !move.start || !is_kept(frame_)) return;
    if (move.kind == Move::Kind::asks || move.kind == Move::Kind::watches) frame_.marks.erase(move.event);
    Frame::Mark& mark = frame_.marks.try_emplace(move.event, Frame::Mark{*move.start, move.kind}).first->second;
    if (move.kind == Move::Kind::books || move.kind == Move::Kind::backs_off) mark.verdict = move.kind;
    if (move.kind == Move::Kind::contested || move.kind == Move::Kind::taken)
      mark.answer = std::max(mark.answer.value_or(move.kind), move.kind);
  }

  const Trace& trace_;
  bool with_calendars_;
  MoveReader moves_;
  std::vector<Frame> frames_;
  Frame frame_{.title = "Set-up"};
  JsonWriter listed_;  // The messages of `frame_`.
  std::size_t bytes_ = 0;
  std::size_t stride_ = 1;
  bool stepping_ = false;
  bool ended_ = false;
};

// Agents are not all in the same round at once, so a trace's rounds overlap. This holds records back, and hands them
// on round by round. A record of no round keeps its place.
class RoundSorter {
 public:
  explicit RoundSorter(FrameRecorder& recorder) : recorder_(recorder) {}

  void add(const Trace::Entry& entry) {
    constexpr std::size_t kRoundsHeld = 3;
    proto::Message message = entry.message();
    if (message.pass() > 0) return;  // The replay shows the calendar, and a pass is not in it.
    latest_ = std::max(latest_, message.round());
    if (message.round() == 0 && rounds_.empty()) return recorder_.add(entry.record, message);
    const bool is_last = message.has_finish();
    rounds_[message.round() == 0 || is_last ? latest_ : message.round()].emplace_back(entry.record, std::move(message));
    hand_on(is_last ? 0 : kRoundsHeld);
  }

  void hand_on(std::size_t rounds_held) {
    for (; rounds_.size() > rounds_held; rounds_.erase(rounds_.begin())) {
      for (const auto& [record, message] : rounds_.begin()->second) recorder_.add(record, message);
    }
  }

 private:
  FrameRecorder& recorder_;
  std::map<std::uint32_t, std::vector<std::pair<proto::TraceRecord, proto::Message>>> rounds_;
  std::uint32_t latest_ = 0;
};

}  // namespace

void write_replay(JsonWriter& json, Trace& trace, bool with_calendars) {
  if (trace.empty()) {
    json.value(std::nullopt);
    return;
  }
  FrameRecorder recorder(trace, with_calendars);
  RoundSorter sorter(recorder);
  trace.read([&](const Trace::Entry& entry) { sorter.add(entry); });
  sorter.hand_on(0);
  recorder.write(json);
}

}  // namespace almanac
