import MacfCore

/// The default settings, options and limits, which the core defines for every platform.
package let coreDefaults: NativeDefaults = MacfCore.defaults()
