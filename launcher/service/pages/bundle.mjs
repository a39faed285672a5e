// Bundles the pages. Its argument is a folder that holds their node_modules, and the result goes into bundle/ there.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const workshop = resolve(process.argv[2]);
const output = join(workshop, "bundle");
const { buildSync } = createRequire(join(workshop, "package.json"))("esbuild");

// Beside the sources, esbuild would prefer the packages that the linters have installed there, however old.
rmSync(join(workshop, "src"), { recursive: true, force: true });
for (const name of ["src", "tsconfig.json"])
  cpSync(join(dirname(fileURLToPath(import.meta.url)), name), join(workshop, name), { recursive: true });

const { outputFiles, metafile } = buildSync({
  absWorkingDir: workshop,
  entryPoints: { pages: "src/main.tsx", icon: "src/icon.svg" },
  entryNames: "[name]-[hash]",
  outdir: output,
  loader: { ".svg": "copy" },
  target: ["chrome111", "firefox121", "safari16.4"],
  format: "esm",
  banner: { js: "/*! The licences of the libraries in this file are in licences.txt beside it. */" },
  bundle: true,
  minify: true,
  metafile: true,
  write: false,
  logLevel: "warning",
});

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
  return `${name} ${version}\n\n${file ? readFileSync(join(folder, file), "utf8") : license}`;
}

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
const licences = [...packages]
  .sort()
  .map((folder) => licenceOf(resolve(workshop, folder)))
  .join("\n\n");

rmSync(output, { recursive: true, force: true });
mkdirSync(output);
for (const { path, contents } of [...outputFiles, { path: "licences.txt", contents: licences }]) {
  writeFileSync(join(output, basename(path)), contents);
  writeFileSync(join(output, `${basename(path)}.gz`), gzipSync(contents, { level: 9 }));
}
