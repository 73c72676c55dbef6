metadata description = 'The CVRP service on Flex Consumption. uploads.bicep follows once the code is deployed; deploy.sh runs both.'

@sealed()
type Limits = {
  MaxInputBytes: int?
  MaxStops: int?
  MaxSeconds: int?
  MaxThreads: int?
  MaxGuesses: int?
  MaxVroomTasks: int?
  MaxVroomVehicles: int?
  DefaultThreads: int?
  StallSeconds: int?
}

@sealed()
type Roads = {
  OsrmUrl: string?
  ValhallaUrl: string?
  RoadProfile: string?
}

param location string = resourceGroup().location

@description('The stem of every resource name. Lower-case letters and digits, unique in all of Azure.')
@minLength(6)
@maxLength(24)
param name string = 'cvrp${uniqueString(resourceGroup().id)}'

@description('An instance has one core for each 2,048 MB, and runs one activity a core.')
param instanceMemoryMB 2048 | 4096 = 2048

@description('The most instances that run activities.')
@minValue(1)
@maxValue(1000)
param maximumInstanceCount int = 100

@description('Instances that wait for jobs, and are billed while they wait. With 0, a job after a pause starts cold.')
@minValue(0)
param alwaysReadyInstances int = 1

@description('HTTP requests that an instance takes at once. They share its memory, so 2 halves the largest body.')
@minValue(1)
@maxValue(4)
param httpConcurrency int = 1

@description('How long the inputs, intermediate results and history of a job are kept.')
@minValue(1)
param workRetentionDays int = 7

@description('What one job may ask for. A limit that is left out keeps the default of the service.')
param limits Limits = {}

@description('Your routing server, for jobs with latitudes and no matrix. Without one they get great circles.')
param roads Roads = {}

resource identity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' = {
  name: name
  location: location
}

module storage 'modules/storage.bicep' = {
  params: { name: name, location: location, principalId: identity.properties.principalId, workRetentionDays: workRetentionDays }
}

module bus 'modules/bus.bicep' = {
  params: { name: name, location: location, principalId: identity.properties.principalId }
}

module monitor 'modules/monitor.bicep' = {
  params: { name: name, location: location, principalId: identity.properties.principalId }
}

resource plan 'Microsoft.Web/serverfarms@2024-11-01' = {
  name: name
  location: location
  kind: 'functionapp'
  sku: { tier: 'FlexConsumption', name: 'FC1' }
  properties: { reserved: true }
}

// The host parses any body that looks like JSON before our code sees it, and the densest takes this many times its size.
var jsonGrowth = 165
var bodyLimit = (instanceMemoryMB - 650) * 1024 * 1024 / jsonGrowth / httpConcurrency

var ownSettings = map(items({ ...limits, ...roads }), item => { name: 'Cvrp__${item.key}', value: string(item.?value) })

resource app 'Microsoft.Web/sites@2024-11-01' = {
  name: name
  location: location
  kind: 'functionapp,linux'
  identity: { type: 'UserAssigned', userAssignedIdentities: { '${identity.id}': {} } }
  properties: {
    serverFarmId: plan.id
    httpsOnly: true
    functionAppConfig: {
      runtime: { name: 'dotnet-isolated', version: '10.0' }
      deployment: {
        storage: {
          type: 'blobContainer'
          value: storage.outputs.packageContainerUrl
          authentication: { type: 'UserAssignedIdentity', userAssignedIdentityResourceId: identity.id }
        }
      }
      scaleAndConcurrency: {
        instanceMemoryMB: instanceMemoryMB
        maximumInstanceCount: maximumInstanceCount
        alwaysReady: alwaysReadyInstances > 0 ? [{ name: 'durable', instanceCount: alwaysReadyInstances }] : []
        triggers: { http: { perInstanceConcurrency: httpConcurrency } }
      }
    }
    siteConfig: {
      minTlsVersion: '1.2'
      appSettings: [
        { name: 'AzureWebJobsStorage__blobServiceUri', value: storage.outputs.endpoints.blob }
        { name: 'AzureWebJobsStorage__queueServiceUri', value: storage.outputs.endpoints.queue }
        { name: 'AzureWebJobsStorage__tableServiceUri', value: storage.outputs.endpoints.table }
        { name: 'AzureWebJobsStorage__credential', value: 'managedidentity' }
        { name: 'AzureWebJobsStorage__clientId', value: identity.properties.clientId }
        { name: 'ServiceBus__fullyQualifiedNamespace', value: bus.outputs.host }
        { name: 'ServiceBus__credential', value: 'managedidentity' }
        { name: 'ServiceBus__clientId', value: identity.properties.clientId }
        { name: 'APPLICATIONINSIGHTS_CONNECTION_STRING', value: monitor.outputs.connectionString }
        { name: 'APPLICATIONINSIGHTS_AUTHENTICATION_STRING', value: 'Authorization=AAD;ClientId=${identity.properties.clientId}' }
        { name: 'FUNCTIONS_REQUEST_BODY_SIZE_LIMIT', value: string(bodyLimit) }
        // For when the platform sends an instance more than its share.
        { name: 'AzureFunctionsJobHost__extensions__http__maxConcurrentRequests', value: string(httpConcurrency) }
        { name: 'Cvrp__WorkRetentionDays', value: string(workRetentionDays) }
        ...ownSettings
      ]
    }
  }
}

resource noPasswords 'Microsoft.Web/sites/basicPublishingCredentialsPolicies@2024-11-01' = {
  parent: app
  name: 'scm'
  properties: { allow: false }
}

output name string = name

@description('deploy.sh writes this into host.json: the scale controller reads that file, and no app setting that overrides it.')
output activitiesPerInstance int = instanceMemoryMB / 2048
