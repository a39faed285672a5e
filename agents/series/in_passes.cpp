#include "agents/series/in_passes.hpp"

namespace almanac {

void InPasses::start(Outbox& out) {
  open_next(out);
  move_on(out);
}

void InPasses::receive(Address from, const proto::Message& message, Outbox& out) {
  if (message.pass() == number()) {
    out.set_pass(number());
    present_->receive(from, message, out);
    return move_on(out);
  }
  const auto& passes = setting_.config.passes();
  const bool is_to_come = number() != 0 && (message.pass() == 0 ||
                                            (message.pass() > number() && message.pass() <= passes.rbegin()->number()));
  const bool opens = message.has_preferences() || message.has_ready() || message.has_abort() ||
                     message.has_standing_time() || message.has_totals() || message.figures().last();
  demand(is_to_come && opens && !early_.contains({message.pass(), from}), "it is not of this pass");
  early_[{message.pass(), from}] = message;
}

void InPasses::wind_up() {
  wound_up_ = true;
  if (present_ != nullptr) present_->wind_up();
}

std::uint32_t InPasses::number() const {
  return position_ < setting_.config.passes_size() ? setting_.config.passes(position_).number() : 0;
}

void InPasses::open_next(Outbox& out) {
  for (present_ = nullptr; present_ == nullptr;)
    present_ = ++position_ < setting_.config.passes_size() ? begin(setting_.config.passes(position_)) : &last_;
  out.set_pass(number());
  if (present_ == &last_) begin_last(out);
  if (wound_up_) present_->wind_up();
  present_->start(out);
  for (auto next = early_.lower_bound({number(), Address()}); next != early_.end() && next->first.first == number();
       next = early_.erase(next)) {
    try {
      present_->receive(next->first.second, next->second, out);
    } catch (const ProtocolViolation&) {  // It is dropped, as it would have been on arrival.
    }
  }
}

void InPasses::move_on(Outbox& out) {
  while (present_ != &last_ && present_->finished()) {
    end(setting_.config.passes(position_));
    open_next(out);
  }
}

}  // namespace almanac
