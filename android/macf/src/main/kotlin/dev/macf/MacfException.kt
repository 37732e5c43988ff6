package dev.macf

import dev.macf.core.ErrorKind
import dev.macf.core.Failure

/** Why something couldn't be done. It is handed to a listener or a callback, and never thrown. */
public class MacfException internal constructor(
    /** What kind of error it is. */
    public val kind: ErrorKind,
    override val message: String,
    cause: Throwable? = null,
) : Exception(message, cause) {
    internal constructor(failure: Failure) : this(failure.kind, failure.reason)
}
