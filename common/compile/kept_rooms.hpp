#pragma once

#include "common/model/instance.hpp"
#include "common/support/notices.hpp"

namespace almanac {

// Gives each person with `keeps_room` one room, and leaves that as the only one to the meetings that require them. It
// is the room that they had, or else one that is free for most of their hours. A meeting of two such people goes to
// the one who is named first. Rooms must have their busy time.
void keep_people_to_their_rooms(Instance& instance, const NoticeSink& notice);

}  // namespace almanac
