// npm runs this when it installs the repository from a git URL, just before packing it, which is
// the one chance to build. It also runs it after each install in a checkout, where setup.js builds.
import { execSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { dirname, join, sep } from "node:path";

const root = dirname(import.meta.dirname);
const calledFrom = join(realpathSync(process.env.INIT_CWD ?? root), sep);
if (!calledFrom.startsWith(join(root, sep)))
  execSync("npm run build", { cwd: root, stdio: "inherit" });
