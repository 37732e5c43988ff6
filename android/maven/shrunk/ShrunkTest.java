import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.Config;
import org.robolectric.shadows.ShadowLooper;
import shrunk.Reader;

/** In Java, so that it needs nothing of the Kotlin library that R8 has shrunk. */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = 26)
public class ShrunkTest {
    @Test
    public void playsIntoTheSecondMovie() throws InterruptedException {
        assertThrows(ClassNotFoundException.class, () -> Class.forName("dev.macf.MacfPlayer"));

        Reader reader = Robolectric.buildActivity(Reader.class).setup().get();
        long giveUp = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (reader.picture == null && reader.errors.isEmpty() && System.nanoTime() < giveUp) {
            ShadowLooper.idleMainLooper(50, TimeUnit.MILLISECONDS);
            Thread.sleep(5);
        }

        assertEquals(List.of(), reader.errors);
        assertEquals(List.of("dusk", "gust"), reader.movies);
        assertNotNull(reader.picture);
        int[] pixels = new int[160 * 90];
        reader.picture.getPixels(pixels, 0, 160, 0, 0, 160, 90);
        assertTrue("the picture is flat", Arrays.stream(pixels).distinct().count() > 100);
    }
}
