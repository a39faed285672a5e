"""The manual's commands that take long, or that need the checkout."""
import manual
from harness import ROOT, Case, main


class SlowPages(Case):
    def test_the_experiments_draw_every_picture_that_the_evaluation_shows(self):
        manual.shell(manual.commands("docs/evaluation.md", "slow"), self.dir)
        shown = {path.name for path in (ROOT / "docs/plots").iterdir()}
        self.assertEqual({path.name for path in self.dir.glob("experiments/*.png")}, shown)

    def test_the_benchmark_runs(self):
        self.assertIn("ten years", manual.shell(manual.commands("docs/performance.md", "checkout"), ROOT).stdout)


if __name__ == "__main__":
    main()
