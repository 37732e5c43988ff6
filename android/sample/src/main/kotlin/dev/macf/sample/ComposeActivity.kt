package dev.macf.sample

import android.os.Bundle
import androidx.activity.ComponentActivity
import androidx.activity.compose.setContent
import dev.macf.MacfSource
import dev.macf.compose.MacfComic
import dev.macf.compose.rememberMacfPlayer

/** The same comic as a composable. */
class ComposeActivity : ComponentActivity() {
    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        setContent {
            val player = rememberMacfPlayer { repeats = true }
            MacfComic(MacfSource.asset("lantern.macf"), player = player)
        }
    }
}
