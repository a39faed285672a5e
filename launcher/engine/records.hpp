#pragma once

#include "common/compile/compile.hpp"
#include "common/support/files.hpp"
#include "launcher/store/folder_store.hpp"

namespace almanac {

// The record to compile with. That is the one `given` as `previous`, unless the folder `results` knows of what was sent
// since; `options` then says whose places to keep to.
std::optional<Record> choose_record(std::optional<Record> given, const Instance& instance, const Path& previous,
                                    const Path& results, CompileOptions& options);

}  // namespace almanac
