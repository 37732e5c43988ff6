import java.io.File;
import java.util.HashSet;
import java.util.Set;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/**
 * Joins manifests into one that aapt2 takes: {@code MergeManifests OUT PACKAGE=MANIFEST...}. The first gives the
 * package and the application's attributes.
 */
final class MergeManifests {
    private static final String ANDROID = "http://schemas.android.com/apk/res/android";

    public static void main(String[] args) throws Exception {
        var parser = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder();
        Document merged = parser.newDocument();
        Element manifest = (Element) merged.appendChild(merged.createElement("manifest"));
        manifest.setAttribute("package", args[1].split("=")[0]);
        Element application = null;
        Set<String> seen = new HashSet<>();
        for (int index = 1; index < args.length; index++) {
            String[] pair = args[index].split("=", 2);
            Element source = parser.parse(new File(pair[1])).getDocumentElement();
            qualify(source, pair[0]);
            for (Node child = source.getFirstChild(); child != null; child = child.getNextSibling()) {
                if (!(child instanceof Element element)) continue;
                if (!element.getTagName().equals("application")) {
                    String name = element.getTagName() + " " + element.getAttributeNS(ANDROID, "name");
                    if (seen.add(name)) manifest.appendChild(merged.importNode(element, true));
                    continue;
                }
                Element copy = (Element) merged.importNode(element, true);
                if (application == null) application = copy;
                else while (copy.hasChildNodes()) application.appendChild(copy.getFirstChild());
            }
        }
        manifest.appendChild(application != null ? application : merged.createElement("application"));
        var writer = TransformerFactory.newDefaultInstance().newTransformer();
        writer.transform(new DOMSource(merged), new StreamResult(new File(args[0])));
    }

    /** A class name such as {@code .Reader} is relative to its own manifest's package. */
    private static void qualify(Element element, String namespace) {
        String name = element.getAttributeNS(ANDROID, "name");
        if (name.startsWith(".")) element.setAttributeNS(ANDROID, "android:name", namespace + name);
        for (Node child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element inner) qualify(inner, namespace);
        }
    }
}
