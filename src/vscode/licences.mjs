// The bundle holds other people's packages, whose licences ask that their text goes with them.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const lock = JSON.parse(readFileSync("package-lock.json", "utf8"));
const bundled = Object.entries(lock.packages).filter(([folder, entry]) => folder !== "" && !entry.dev);
const notices = bundled.map(([folder, entry]) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file === undefined) throw new Error(`${folder} has no licence file.`);
  return `${folder.split("node_modules/").at(-1)} ${entry.version}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
});
writeFileSync("dist/THIRD-PARTY-LICENCES.txt", notices.join("\n\n"));
