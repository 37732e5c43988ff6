import static org.objectweb.asm.Opcodes.*;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.objectweb.asm.tree.*;

/** Follows a method's comparisons of {@code Build.VERSION.SDK_INT} with a constant. */
final class Guards {
    private final MethodNode method;
    private final int[] levels;
    private final Deque<AbstractInsnNode> toVisit = new ArrayDeque<>();

    private Guards(MethodNode method) {
        this.method = method;
        levels = new int[method.instructions.size()];
        Arrays.fill(levels, Integer.MAX_VALUE);
    }

    /** For each instruction, the lowest API level on which it can run, if the method is entered from that one on. */
    static int[] levels(MethodNode method, int atEntry) {
        Guards guards = new Guards(method);
        guards.reach(method.instructions.getFirst(), atEntry);
        while (!guards.toVisit.isEmpty()) guards.visit(guards.toVisit.pop());
        return guards.levels;
    }

    private void reach(AbstractInsnNode instruction, int level) {
        if (instruction == null || level >= levels[indexOf(instruction)]) return;
        levels[indexOf(instruction)] = level;
        toVisit.push(instruction);
    }

    private void visit(AbstractInsnNode instruction) {
        int index = indexOf(instruction);
        int level = levels[index];
        int opcode = instruction.getOpcode();
        for (TryCatchBlockNode block : method.tryCatchBlocks) {
            if (indexOf(block.start) <= index && index < indexOf(block.end)) reach(block.handler, level);
        }
        if (instruction instanceof JumpInsnNode jump) {
            int bound = comparedWith(jump);
            int ifTaken = opcode == IF_ICMPGT ? bound + 1 : opcode == IF_ICMPGE || opcode == IF_ICMPEQ ? bound : 0;
            int ifNot = opcode == IF_ICMPLE ? bound + 1 : opcode == IF_ICMPLT || opcode == IF_ICMPNE ? bound : 0;
            reach(jump.label, Math.max(level, ifTaken));
            if (opcode != GOTO) reach(jump.getNext(), Math.max(level, ifNot));
        } else if (instruction instanceof TableSwitchInsnNode table) {
            reach(table.dflt, level);
            table.labels.forEach(label -> reach(label, level));
        } else if (instruction instanceof LookupSwitchInsnNode table) {
            reach(table.dflt, level);
            table.labels.forEach(label -> reach(label, level));
        } else if (opcode != ATHROW && (opcode < IRETURN || opcode > RETURN)) {
            reach(instruction.getNext(), level);
        }
    }

    /** The constant that a jump compares {@code SDK_INT} with, or 0. */
    private static int comparedWith(JumpInsnNode jump) {
        return jump.getPrevious() instanceof IntInsnNode constant
                && constant.getPrevious() instanceof FieldInsnNode field
                && field.owner.equals("android/os/Build$VERSION")
                && field.name.equals("SDK_INT")
            ? constant.operand
            : 0;
    }

    private int indexOf(AbstractInsnNode instruction) {
        return method.instructions.indexOf(instruction);
    }
}
