#include "common/runtime/outbox.hpp"

namespace almanac {

Outbox::Outbox() { make_arena(4096); }

void Outbox::clear() {
  posts_.clear();
  recipients_.clear();
  // The arena's first block grows to the busiest turn, after which a turn allocates nothing.
  const std::size_t needed = arena_->SpaceAllocated();
  if (needed > block_.size()) {
    make_arena(needed + needed / 4);
  } else {
    arena_->Reset();
  }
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
