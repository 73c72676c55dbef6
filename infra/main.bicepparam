using 'main.bicep'

param maximumInstanceCount = 100
param limits = { MaxSeconds: 3600, MaxThreads: 64 }
