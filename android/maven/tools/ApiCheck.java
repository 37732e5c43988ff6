import java.io.FileInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.codehaus.mojo.animal_sniffer.Clazz;
import org.codehaus.mojo.animal_sniffer.SignatureChecker;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.*;

/**
 * Names each use of what the oldest supported Android lacks or hides, unless a version check guards it: {@code ApiCheck
 * SIGNATURE FOLDER...}. Code marked {@code @TargetApi} counts as guarded, and every use of it must be guarded instead.
 * The libraries that the classes use are read from the class path.
 */
final class ApiCheck {
    private static final int OLDEST = 26;
    private static final List<String> PLATFORM =
        List.of("android/", "com/android/", "dalvik/", "java/", "javax/", "libcore/", "org/json/", "org/xml", "sun/");

    private final Map<String, Clazz> oldestApi;
    private final Map<String, ClassNode> classes = new HashMap<>();
    private final Set<String> errors = new TreeSet<>();

    private ApiCheck(Map<String, Clazz> oldestApi) {
        this.oldestApi = oldestApi;
    }

    public static void main(String[] args) throws IOException {
        ApiCheck check = new ApiCheck(SignatureChecker.loadClasses(new FileInputStream(args[0])));
        List<ClassNode> ours = new ArrayList<>();
        for (String folder : Arrays.copyOfRange(args, 1, args.length)) {
            try (Stream<Path> files = Files.walk(Path.of(folder))) {
                for (Path file : files.filter(path -> path.toString().endsWith(".class")).toList()) {
                    ours.add(parse(Files.readAllBytes(file)));
                }
            }
        }
        ours.forEach(type -> check.classes.put(type.name, type));
        ours.forEach(check::checkClass);
        check.errors.forEach(System.out::println);
        System.out.printf("%d classes checked against API %d, %d errors%n", ours.size(), OLDEST, check.errors.size());
        System.exit(check.errors.isEmpty() && !ours.isEmpty() ? 0 : 1);
    }

    private void checkClass(ClassNode type) {
        int classLevel = levelOf(type);
        supertypes(type).forEach(name -> use(type.sourceFile + " (" + type.name + ")", classLevel, name, null));
        for (MethodNode method : type.methods) {
            int[] levels = Guards.levels(method, Math.max(classLevel, targetApi(method.invisibleAnnotations)));
            int line = 0;
            for (int index = 0; index < levels.length; index++) {
                AbstractInsnNode instruction = method.instructions.get(index);
                if (instruction instanceof LineNumberNode number) line = number.line;
                check(type.sourceFile + ":" + line, levels[index], instruction);
            }
        }
    }

    private void check(String place, int level, AbstractInsnNode instruction) {
        if (instruction instanceof MethodInsnNode call) {
            use(place, level, call.owner, call.name + call.desc);
        } else if (instruction instanceof FieldInsnNode field) {
            use(place, level, field.owner, field.name + "#" + field.desc);
        } else if (instruction instanceof TypeInsnNode type) {
            use(place, level, type.desc, null);
        } else if (instruction instanceof LdcInsnNode constant && constant.cst instanceof Type type) {
            use(place, level, type.getInternalName(), null);
        } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
            // D8 turns this into a class, which implements the interface and calls the method.
            use(place, level, Type.getReturnType(lambda.desc).getInternalName(), null);
            for (Object argument : lambda.bsmArgs) {
                if (argument instanceof Handle to) use(place, level, to.getOwner(), to.getName() + to.getDesc());
            }
        }
    }

    /** Checks a use of a class, or of its member, in code that runs only from that API level on. */
    private void use(String place, int level, String owner, String member) {
        if (owner.startsWith("[")) return;
        String what = member == null ? owner : owner + "." + member;
        int needed = isPlatform(owner) ? OLDEST : Math.max(levelOf(find(owner)), levelOf(find(owner), member));
        if (needed > level) {
            errors.add(place + ": " + what + " is for API " + needed + ", and this runs on " + level);
        } else if (level == OLDEST && !isInOldest(owner, member)) {
            errors.add(place + ": " + what + " is not in the public API " + OLDEST + ", and no check guards it");
        }
    }

    private boolean isInOldest(String owner, String member) {
        if (isPlatform(owner)) {
            Clazz type = oldestApi.get(owner);
            if (type == null) return false;
            if (member == null || type.getSignatures().contains(member)) return true;
            String[] interfaces = type.getSuperInterfaces() == null ? new String[0] : type.getSuperInterfaces();
            Stream<String> above = Stream.concat(Stream.ofNullable(type.getSuperClass()), Stream.of(interfaces));
            return !member.startsWith("<init>") && above.anyMatch(name -> isInOldest(name, member));
        }
        ClassNode type = find(owner);
        return member == null
            || type.methods.stream().anyMatch(method -> member.equals(method.name + method.desc))
            || type.fields.stream().anyMatch(field -> member.equals(field.name + "#" + field.desc))
            || supertypes(type).anyMatch(name -> isInOldest(name, member));
    }

    /** The level that a class is marked for, itself or through what encloses it. */
    private int levelOf(ClassNode type) {
        int level = targetApi(type.invisibleAnnotations);
        String outer = type.outerClass;
        for (InnerClassNode inner : type.innerClasses) {
            if (inner.name.equals(type.name) && inner.outerName != null) outer = inner.outerName;
        }
        if (outer == null) return level;
        int ofMethod = levelOf(find(outer), type.outerMethod + type.outerMethodDesc);
        return Math.max(level, Math.max(levelOf(find(outer)), ofMethod));
    }

    private static int levelOf(ClassNode type, String member) {
        return type.methods.stream()
            .filter(method -> (method.name + method.desc).equals(member))
            .mapToInt(method -> targetApi(method.invisibleAnnotations))
            .findAny()
            .orElse(OLDEST);
    }

    private static int targetApi(List<AnnotationNode> annotations) {
        for (AnnotationNode annotation : annotations == null ? List.<AnnotationNode>of() : annotations) {
            if (annotation.desc.equals("Landroid/annotation/TargetApi;")) {
                return Math.max(OLDEST, (Integer) annotation.values.get(1));
            }
        }
        return OLDEST;
    }

    private static boolean isPlatform(String name) {
        return PLATFORM.stream().anyMatch(name::startsWith);
    }

    private static Stream<String> supertypes(ClassNode type) {
        return Stream.concat(Stream.ofNullable(type.superName), type.interfaces.stream());
    }

    private ClassNode find(String name) {
        return classes.computeIfAbsent(name, missing -> {
            try (var stream = ClassLoader.getSystemResourceAsStream(name + ".class")) {
                if (stream == null) throw new IOException(name + " is not on the class path");
                return parse(stream.readAllBytes());
            } catch (IOException error) {
                throw new UncheckedIOException(error);
            }
        });
    }

    private static ClassNode parse(byte[] bytes) {
        ClassNode type = new ClassNode();
        new ClassReader(bytes).accept(type, ClassReader.SKIP_FRAMES);
        return type;
    }
}
