#include "launcher/service/work/effects.hpp"

#include "common/support/lists.hpp"
#include "launcher/service/work/whole_run.hpp"

namespace almanac::service {
namespace {

// `next` is null if it would no longer take place.
std::optional<Effect> effect_on(const std::string& meeting, const Invite& old, const Invite* next) {
  Effect effect{meeting, old.time.begins};
  if (next == nullptr) return effect;
  effect.to = next->time.begins;
  if (effect.to != effect.from) return effect;
  std::ranges::copy_if(old.attendees, std::back_inserter(effect.without), [&](const std::string& name) {
    return !is_in(name, next->attendees) && (is_in(name, next->named) || is_in(name, next->dropped));
  });
  return effect.without.empty() ? std::nullopt : std::optional(effect);
}

}  // namespace

std::vector<Effect> effects_of_planning(Keeper& keeper, const Snapshot& snapshot, const Readings& readings,
                                        const std::stop_token& stop) {
  // Each such run takes as much memory as the planner's own.
  static std::mutex one_at_a_time;
  const std::lock_guard lock(one_at_a_time);
  const Seconds now = keeper.now();
  const DividedRecord planned = run_whole(keeper, snapshot, readings, {}, {.at = now}, stop).result.record;
  std::vector<Effect> effects;
  for (const auto& [id, meeting] : snapshot.meetings) {
    const std::shared_ptr<const Dossier> dossier = planned.dossier(meeting.outcome->uid);
    const std::vector<const Invite*> next =
        dossier ? standing_invites(dossier->part.invites) : std::vector<const Invite*>();
    for (const Invite* old : standing_invites(snapshot.invites_of(meeting))) {
      if (old->time.begins < now || meeting.row->is_cancelled()) continue;
      const auto same = std::ranges::find(next, old->id, &Invite::id);
      if (auto effect = effect_on(id, *old, same == next.end() ? nullptr : *same))
        effects.push_back(std::move(*effect));
    }
  }
  std::ranges::stable_sort(effects, {}, &Effect::from);
  return effects;
}

}  // namespace almanac::service
