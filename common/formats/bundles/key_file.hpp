#pragma once

#include "common/runtime/keys.hpp"
#include "common/support/files.hpp"
#include "common/support/notices.hpp"

namespace almanac {

HostKey read_key_file(const Path& path, const NoticeSink& notice);
void write_key_file(const Path& path, const HostKey& key);

}  // namespace almanac
