// Runs Azurite on loopback until standard input closes, so that it saves its data and never outlives its parent.
process.argv.push(
  "--blobHost", "127.0.0.1", "--queueHost", "127.0.0.1", "--tableHost", "127.0.0.1",
  "--skipApiVersionCheck", "--disableTelemetry", "--silent");
process.stdin.resume().once("end", () => {
  process.emit("SIGINT");
  setTimeout(() => process.exit(), 10_000).unref();
});
require("azurite/dist/src/azurite.js");
