package dev.macf

import androidx.test.platform.app.InstrumentationRegistry
import org.junit.Assume.assumeTrue
import java.io.Closeable
import java.net.Socket

/** The console of the emulator that runs the test. Without its port and token, the test is skipped. */
class Console : Closeable {
    private val arguments = InstrumentationRegistry.getArguments()

    init {
        assumeTrue(
            "needs consolePort and consoleToken",
            listOf("consolePort", "consoleToken").all(arguments::containsKey),
        )
    }

    // An emulator sees its host's loopback address as this one.
    private val socket = Socket("10.0.2.2", checkNotNull(arguments.getString("consolePort")).toInt())
    private val input = socket.apply { soTimeout = 30_000 }.getInputStream().bufferedReader()

    init {
        awaitOk()
        run("auth ${arguments.getString("consoleToken")}")
    }

    fun run(command: String) {
        socket.getOutputStream().write("$command\r\n".toByteArray())
        awaitOk()
    }

    private fun awaitOk() {
        val verdict = generateSequence(input::readLine).firstOrNull { it.startsWith("OK") || it.startsWith("KO") }
        check(verdict?.startsWith("OK") == true) { "the console answered $verdict" }
    }

    override fun close() = socket.close()
}
