import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import kotlin.collections.CollectionsKt;
import kotlinx.validation.api.KotlinSignaturesLoadingKt;

/** Prints what JetBrains' binary-compatibility-validator finds public in these files: {@code ApiDump CLASS...}. */
final class ApiDump {
    public static void main(String[] args) throws Exception {
        List<InputStream> classes = new ArrayList<>();
        for (String path : args) classes.add(new ByteArrayInputStream(Files.readAllBytes(Path.of(path))));
        var all = KotlinSignaturesLoadingKt.loadApiFromJvmClasses(CollectionsKt.asSequence(classes), name -> true);
        var visible = KotlinSignaturesLoadingKt.filterOutNonPublic(all, List.of(), List.of());
        KotlinSignaturesLoadingKt.dump(visible, System.out);
    }
}
