#include "launcher/inspect/trace/moves.hpp"

namespace almanac {

void MoveReader::read(const proto::TraceRecord& record, const proto::Message& message) {
  if (message.pass() > 0) return;  // Its starts are no times of the calendar.
  const std::uint32_t from = record.from();
  const std::uint32_t round = record.round();
  const auto start_of = [](const auto& said) { return said.has_start() ? std::optional(said.start()) : std::nullopt; };
  if (message.has_propose()) return read_proposal(from, round, message.propose());
  if (message.has_outcome()) return hold(from, round, start_of(message.outcome()));
  if (message.has_collision() || message.has_answer() || message.has_evict()) {
    for (const std::uint32_t event : record.to()) read_answer(event, from, message);
  } else if (message.has_request()) {
    hold(from, round, std::nullopt);
    sink_({Move::Kind::asks, round, from, events_[from].asked = message.request().start()});
  } else if (message.has_settled()) {
    if (message.settled().has_start()) sink_({Move::Kind::books, round, from, message.settled().start()});
    hold(from, round, start_of(message.settled()));
  } else if (message.decision().verdict() == proto::Decision::ACQUIRE) {
    sink_({Move::Kind::books, round, from, events_[from].asked});
    hold(from, round, events_[from].asked);
  } else if (message.decision().verdict() != proto::Decision::CONTINUE) {
    sink_({Move::Kind::backs_off, round, from, events_[from].asked});
  }
}

void MoveReader::read_proposal(std::uint32_t event, std::uint32_t round, const proto::Propose& proposal) {
  EventState& state = events_[event];
  if (std::exchange(state.round, round) == round) return;  // Its proposals to other parties say the same.
  if (std::exchange(state.stage, proposal.stage()) != proposal.stage() && !proposal.has_position())
    hold(event, round, std::nullopt);
  if (proposal.has_position()) {
    using Position = proto::market::Position;
    const Position& position = proposal.position();
    if (position.kept() != Position::UNCHANGED)
      state.kept = position.kept() == Position::LAST_HOLD ? state.reported : std::nullopt;
    if (position.restore() || !position.holds()) hold(event, round, position.holds() ? state.kept : std::nullopt);
    state.stood = state.held;
    if (!position.unreported()) state.reported = state.held;
  }
  state.asked = proposal.intent() == proto::Propose::NOTHING ? std::nullopt : std::optional(proposal.start());
  const bool watches = proposal.intent() == proto::Propose::MONITOR && !proposal.has_position();
  if (state.asked) sink_({watches ? Move::Kind::watches : Move::Kind::asks, round, event, state.asked});
}

void MoveReader::read_answer(std::uint32_t event, std::uint32_t party, const proto::Message& message) {
  const EventState& state = events_[event];
  const auto tell = [&](Move::Kind kind, std::optional<Slot> start) {
    if (start) sink_({kind, message.round(), event, start, party});
  };
  if (message.collision().news().dropped()) tell(Move::Kind::loses, state.stood);
  if (message.has_evict()) tell(Move::Kind::loses, state.asked);
  if (message.collision().status() == proto::Collision::CONTESTED) tell(Move::Kind::contested, state.asked);
  if (message.collision().status() == proto::Collision::TAKEN || (message.has_answer() && !message.answer().accepted()))
    tell(Move::Kind::taken, state.asked);
}

void MoveReader::hold(std::uint32_t event, std::uint32_t round, std::optional<Slot> start) {
  if (std::exchange(events_[event].held, start) != start) sink_({Move::Kind::holds, round, event, start});
}

}  // namespace almanac
