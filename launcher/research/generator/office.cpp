#include "launcher/research/generator/office.hpp"

#include <algorithm>
#include <cmath>

namespace almanac {
namespace {

constexpr double kNewClusterChance = 0.3;
constexpr double kOutsiderChance = 0.03;

std::uint64_t hilbert_position(double across, double up) {
  constexpr std::uint32_t kSide = 1U << 16U;
  auto x = static_cast<std::uint32_t>(across * (kSide - 1));
  auto y = static_cast<std::uint32_t>(up * (kSide - 1));
  std::uint64_t position = 0;
  for (std::uint32_t half = kSide / 2; half > 0; half /= 2) {
    const bool right = (x & half) != 0;
    const bool upper = (y & half) != 0;
    position = 4 * position + ((right ? 3U : 0U) ^ (upper ? 1U : 0U));
    if (upper) continue;
    if (right) {
      x = kSide - 1 - x;
      y = kSide - 1 - y;
    }
    std::swap(x, y);
  }
  return position;
}

}  // namespace

// Clusters shrink as the office fills, so that a department has the same size in a company of any size.
Office::Office(int people, Random& random) : spread_(0.4 / std::sqrt(std::max(people, 100))) {
  for (int person = 0; person < people; ++person) {
    double x = random.unit();
    double y = random.unit();
    if (person > 0 && !random.chance(kNewClusterChance)) {
      const auto age = static_cast<std::size_t>(-std::log2(random.unit()));  // Each older desk is half as likely.
      const Desk& neighbour = desks_[desks_.size() - 1 - std::min(age, desks_.size() - 1)];
      x = std::clamp(random.normal(neighbour.x, spread_), 0.0, 1.0);
      y = std::clamp(random.normal(neighbour.y, spread_), 0.0, 1.0);
    }
    desks_.push_back({x, y, PersonId(person), hilbert_position(x, y)});
  }
  std::ranges::stable_sort(desks_, {}, &Desk::position);
}

std::vector<PersonId> Office::gather(std::size_t size, Random& random) const {
  const std::size_t host = random.below(desks_.size());
  const std::size_t window = std::min(desks_.size(), 4 * size + 64);
  const std::size_t first = std::min(host - std::min(host, window / 2), desks_.size() - window);
  // Gumbel noise on each distance draws people without replacement, by weights that fall exponentially with it.
  std::vector<std::pair<double, PersonId>> nearby;
  for (std::size_t desk = first; desk < first + window; ++desk) {
    const double distance = std::hypot(desks_[desk].x - desks_[host].x, desks_[desk].y - desks_[host].y);
    if (desk != host)
      nearby.emplace_back(distance / (2 * spread_) + std::log(-std::log(random.unit())), desks_[desk].person);
  }
  std::ranges::sort(nearby);

  std::vector<PersonId> attendees{desks_[host].person};
  for (auto next = nearby.begin(); attendees.size() < size;) {
    const PersonId person =
        random.chance(kOutsiderChance) ? desks_[random.below(desks_.size())].person : (next++)->second;
    if (std::ranges::find(attendees, person) == attendees.end()) attendees.push_back(person);
  }
  std::ranges::sort(attendees);
  return attendees;
}

}  // namespace almanac
