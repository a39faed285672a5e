#include "common/runtime/outbox.hpp"

namespace almanac {

Outbox::Outbox() { make_arena(4096); }

void Outbox::clear() {
  posts_.clear();
  recipients_.clear();
  // The arena's first block grows to the busiest turn, after which a turn allocates nothing. It has a limit, since the
  // one turn with everyone's offers would otherwise hold its memory for the whole run.
  constexpr std::size_t kLargestBlock = std::size_t{4} << 20U;
  const std::size_t needed = std::min<std::size_t>(arena_->SpaceAllocated(), kLargestBlock);
  if (needed > block_.size()) {
    make_arena(needed + needed / 4);
  } else {
    arena_->Reset();
  }
}

std::vector<Outbox::Draft> Outbox::take_back(std::size_t first) {
  std::vector<Draft> drafts;
  for (const Post& sent : std::span(posts_).subspan(first)) {
    const std::span<const Address> to = recipients(sent);
    drafts.push_back({sent.from, {to.begin(), to.end()}, sent.haste, const_cast<proto::Message*>(sent.message)});
  }
  if (!drafts.empty()) recipients_.resize(posts_[first].first);
  posts_.resize(first);
  return drafts;
}

void Outbox::post(const Draft& draft) {
  if (draft.to.empty()) return;
  posts_.push_back({draft.from, static_cast<std::uint32_t>(recipients_.size()),
                    static_cast<std::uint32_t>(draft.to.size()), draft.haste, draft.message});
  recipients_.insert(recipients_.end(), draft.to.begin(), draft.to.end());
}

void Outbox::make_arena(std::size_t bytes) {
  arena_.reset();
  block_ = std::vector<char>(bytes);
  google::protobuf::ArenaOptions options;
  options.initial_block = block_.data();
  options.initial_block_size = block_.size();
  options.max_block_size = std::size_t{1} << 20U;
  arena_.emplace(options);
}

}  // namespace almanac
