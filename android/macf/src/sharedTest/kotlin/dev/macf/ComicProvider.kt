package dev.macf

import android.content.ContentProvider
import android.content.ContentValues
import android.content.res.AssetFileDescriptor
import android.database.Cursor
import android.net.Uri
import android.os.ParcelFileDescriptor
import java.io.File
import java.io.FileNotFoundException

/** Serves the comic `pages` in each way that a provider can. */
class ComicProvider : ContentProvider() {
    override fun openAssetFile(uri: Uri, mode: String): AssetFileDescriptor {
        val (comic, other) = bytesOf("pages") to ByteArray(100) { 1 }
        return when (uri.lastPathSegment) {
            "file" -> AssetFileDescriptor(fileOf(comic), 0, AssetFileDescriptor.UNKNOWN_LENGTH)
            "part" -> AssetFileDescriptor(fileOf(other + comic + other), other.size.toLong(), comic.size.toLong())
            "pipe" -> AssetFileDescriptor(pipeOf(comic), 0, AssetFileDescriptor.UNKNOWN_LENGTH)
            "private" -> throw SecurityException("not for you")
            else -> throw FileNotFoundException()
        }
    }

    private fun fileOf(bytes: ByteArray): ParcelFileDescriptor {
        val file = File.createTempFile("provided", null, app.cacheDir).apply { writeBytes(bytes) }
        return ParcelFileDescriptor.open(file, ParcelFileDescriptor.MODE_READ_ONLY)
    }

    /** The comic fits in the pipe's buffer, so no thread has to feed it. */
    private fun pipeOf(bytes: ByteArray): ParcelFileDescriptor {
        val (outlet, inlet) = ParcelFileDescriptor.createPipe()
        ParcelFileDescriptor.AutoCloseOutputStream(inlet).use { it.write(bytes) }
        return outlet.also(onPipe)
    }

    override fun onCreate() = true

    override fun getType(uri: Uri): String? = null

    override fun query(
        uri: Uri,
        columns: Array<String>?,
        where: String?,
        args: Array<String>?,
        order: String?,
    ): Cursor? = null

    override fun insert(uri: Uri, values: ContentValues?): Uri? = null

    override fun update(uri: Uri, values: ContentValues?, where: String?, args: Array<String>?) = 0

    override fun delete(uri: Uri, where: String?, args: Array<String>?) = 0

    companion object {
        @Volatile var onPipe: (ParcelFileDescriptor) -> Unit = {}

        fun source(way: String): MacfSource = MacfSource.uri(Uri.parse("content://dev.macf.test.comics/$way"))
    }
}
