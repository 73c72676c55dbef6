#!/usr/bin/env bash
# Creates or updates the whole service in one resource group. Needs the .NET SDK, zip, and the Azure CLI after `az login`.
set -euo pipefail

if (($# < 2)); then
  echo "Usage: $0 RESOURCE_GROUP LOCATION [OPTIONS OF dotnet publish]" >&2
  exit 2
fi
group=$1
location=$2
infra=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# New roles and a new app take some minutes to come into effect.
retry() {
  for _ in {1..9}; do
    "$@" && return
    echo "Trying again in 30 seconds." >&2
    sleep 30
  done
  "$@"
}

# The package comes first, so that nothing is created if it cannot be built.
dotnet publish "$infra/../functions/Cvrp.Functions" --runtime linux-x64 --self-contained false --output "$work/app" "${@:3}"

az group create --name "$group" --location "$location" --output none
outputs=$(az deployment group create --resource-group "$group" --parameters "$infra/main.bicepparam" \
  --query '[properties.outputs.name.value, properties.outputs.activitiesPerInstance.value]' --output tsv | tr '\r\n' '  ')
read -r name activities <<<"$outputs"

# The scale controller reads this number from host.json alone.
sed -E "s/(\"maxConcurrentActivityFunctions\": )[0-9]+/\1$activities/" "$infra/../host.json" >"$work/app/host.json"
(cd "$work/app" && zip --quiet --recurse-paths ../app.zip .)
retry az functionapp deployment source config-zip --resource-group "$group" --name "$name" --src "$work/app.zip" --output none
retry az deployment group create --resource-group "$group" --template-file "$infra/uploads.bicep" --parameters name="$name" --output none

echo "Deployed. The function app, the storage account and the Service Bus namespace are all called $name."
