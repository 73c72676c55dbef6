// Starts Azurite and two workers for a local try: node infra/local/start.js
const { spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const { existsSync } = require("node:fs");
const { availableParallelism } = require("node:os");
const path = require("node:path");
const { createInterface } = require("node:readline");

const storage = "UseDevelopmentStorage=true";
const root = path.join(__dirname, "..", "..");
const program = path.join("artifacts", "local", "cvrp.dll");
const slots = Math.ceil(availableParallelism() / 2);

function run(command, cwd) {
  console.log(`> ${command}`);
  if (spawnSync(command, { cwd, shell: true, stdio: "inherit" }).status !== 0) {
    process.exit(1);
  }
}

async function startAzurite() {
  // In a process group of its own it misses Ctrl-C, and so outlives the workers. It ends when its input closes.
  const azurite = spawn(process.execPath, ["azurite.js", "--location", "data"], {
    cwd: __dirname,
    detached: process.platform !== "win32",
    stdio: ["pipe", "pipe", "inherit"],
  });
  for await (const line of createInterface(azurite.stdout)) {
    if (line.includes("Table service is successfully listening")) {
      azurite.stdout.resume();
      return azurite;
    }
  }

  console.error("Azurite did not start. It needs the ports 10000 to 10002.");
  process.exit(1);
}

async function main() {
  if (!existsSync(path.join(__dirname, "node_modules", "azurite"))) {
    run("npm ci", __dirname);
  }

  run(`dotnet build functions/Cvrp.Cli --configuration Release --verbosity quiet --output ${path.dirname(program)}`, root);
  const azurite = await startAzurite();
  const workers = [1, 2].map(() =>
    spawn("dotnet", [program, "worker", "--storage", storage, "--slots", `${slots}`], { cwd: root, stdio: "inherit" }));
  console.log(`\nCtrl-C stops everything. In another terminal:\n  dotnet ${program} submit FILE --storage ${storage} --wait\n`);

  const stopWorkers = () => workers.forEach((worker) => worker.kill());
  process.on("SIGINT", () => console.log("Stopping.")).on("SIGTERM", stopWorkers);
  azurite.on("exit", stopWorkers);
  await Promise.all(workers.map((worker) => once(worker, "exit")));
  azurite.stdin.end();
}

main();
