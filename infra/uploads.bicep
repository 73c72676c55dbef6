metadata description = 'Sends each upload to the blob trigger. Its webhook and key exist only once the code has started.'

@description('The output of main.bicep.')
param name string

resource app 'Microsoft.Web/sites@2024-11-01' existing = { name: name }
resource account 'Microsoft.Storage/storageAccounts@2025-01-01' existing = { name: name }
resource topic 'Microsoft.EventGrid/systemTopics@2025-02-15' existing = { name: name }

var webhook = 'https://${app.properties.defaultHostName}/runtime/webhooks/blobs?functionName=Host.Functions.SolveUpload'

resource uploads 'Microsoft.EventGrid/systemTopics/eventSubscriptions@2025-02-15' = {
  parent: topic
  name: 'uploads'
  properties: {
    eventDeliverySchema: 'EventGridSchema'
    filter: {
      includedEventTypes: ['Microsoft.Storage.BlobCreated']
      subjectBeginsWith: '/blobServices/default/containers/instances/blobs/'
    }
    destination: {
      endpointType: 'WebHook'
      properties: {
        endpointUrl: '${webhook}&code=${listKeys('${app.id}/host/default', '2024-11-01').systemKeys.blobs_extension}'
      }
    }
    retryPolicy: { maxDeliveryAttempts: 30, eventTimeToLiveInMinutes: 1440 }
    deadLetterWithResourceIdentity: {
      identity: { type: 'SystemAssigned' }
      deadLetterDestination: {
        endpointType: 'StorageBlob'
        properties: { resourceId: account.id, blobContainerName: 'undelivered' }
      }
    }
  }
}
