@_exported import MacfPlayback
