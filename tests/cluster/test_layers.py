"""The check of who may include what can fail."""
import shutil

from harness import ROOT, Case, main, run


class Layers(Case):
    def check(self, status):
        return run("cmake", f"-DALMANAC_TREE={self.dir}", "-P", ROOT / "deploy/layers.cmake", status=status).stderr

    def test_agents_and_solvers_may_not_see_more_than_the_problem(self):
        for top in ("common", "agents", "launcher"):
            shutil.copytree(ROOT / top, self.dir / top)
        self.check(0)
        culprits = {"agents/event/a.hpp": "team/team", "agents/strategies/market/b.hpp": "record/record", "agents/series/c.hpp": "model/instance",
                    "launcher/engine/central/d.hpp": "formats/json/json_writer", "common/runtime/e.hpp": "formats/plans/plan"}
        for file, header in culprits.items():
            (self.dir / file).write_text(f'#include "common/{header}.hpp"\n')
        said = self.check(1)
        self.assertEqual([file for file in culprits if file not in said], [])


if __name__ == "__main__":
    main()
