#include "common/terminal/standard_error.hpp"

#include <cstdio>
#include <new>

#include "common/support/errors.hpp"
#include "common/support/random.hpp"

namespace almanac {

int report_failures(std::string_view program, const std::function<int()>& body) {
  const auto fail = [&](std::string_view what, ExitStatus status) {
    print_notice(fmt::format("{}: {}", program, what));
    return status;
  };
  try {
    start_sodium();
    const int status = body();
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      return fail("cannot write to standard output; is the disk full?", kExitFailed);
    }
    return status;
  } catch (const InputError& error) {
    return fail(error.what(), kExitBadInput);
  } catch (const Interrupted& error) {
    return fail(error.what(), kExitInterrupted);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; raise the limit (ulimit -v), or use a smaller instance", kExitFailed);
  } catch (const std::exception& error) {
    return fail(error.what(), kExitFailed);
  }
}

void print_notice(const std::string& text) { std::fputs((text + '\n').c_str(), stderr); }

}  // namespace almanac
