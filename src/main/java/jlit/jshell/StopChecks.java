package jlit.jshell;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ForkJoinWorkerThread;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Adds checks to a snippet's code, at which a thread that has been stopped ends itself. */
public final class StopChecks {
  private static volatile boolean anyStopped;

  /** The shared pool's threads work for whichever snippet is running. */
  private static volatile boolean stopsPool;

  private StopChecks() {}

  /** The threads of one snippet. */
  static final class Group extends ThreadGroup {
    private volatile long stoppedAt;
    private boolean released;

    Group() {
      super("section");
    }

    boolean isStopped() {
      return stoppedAt != 0;
    }

    long millisSinceStop() {
      return isStopped() ? (System.nanoTime() - stoppedAt) / 1_000_000 : 0;
    }

    synchronized void halt() {
      if (!isStopped() && !released) {
        stoppedAt = System.nanoTime() | 1;
        stopsPool = true;
        anyStopped = true;
        interrupt();
      }
    }

    synchronized void release() {
      released = true;
      stopsPool = false;
    }

    @Override
    public void uncaughtException(Thread thread, Throwable error) {
      if (!isStopped()) {
        super.uncaughtException(thread, error);
      }
    }
  }

  /** Snippets call it. */
  public static void check() {
    if (anyStopped) {
      Thread thread = Thread.currentThread();
      if (thread instanceof ForkJoinWorkerThread
          ? stopsPool
          : thread.getThreadGroup() instanceof Group group && group.isStopped()) {
        throw new Error("the section was interrupted");
      }
    }
  }

  /** No check changes the stack, so the frames stay as they are, and no other class is needed. */
  static byte[] addTo(byte[] classFile) {
    try {
      ClassWriter writer = new ClassWriter(0);
      new ClassReader(classFile)
          .accept(
              new ClassVisitor(Opcodes.ASM9, writer) {
                @Override
                public MethodVisitor visitMethod(
                    int access, String name, String type, String signature, String[] exceptions) {
                  return new Weaver(super.visitMethod(access, name, type, signature, exceptions));
                }
              },
              0);
      return writer.toByteArray();
    } catch (RuntimeException e) {
      return classFile; // It is of a Java that is too new, or too large to grow.
    }
  }

  /**
   * The check after a call keeps a thread that was given up from storing or printing its result.
   */
  private static final class Weaver extends MethodVisitor {
    private final Set<Label> passed = new HashSet<>();

    Weaver(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    private void addCheck() {
      super.visitMethodInsn(Opcodes.INVOKESTATIC, "jlit/jshell/StopChecks", "check", "()V", false);
    }

    @Override
    public void visitCode() {
      super.visitCode();
      addCheck();
    }

    @Override
    public void visitLabel(Label label) {
      passed.add(label);
      super.visitLabel(label);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
      if (passed.contains(target)) {
        addCheck();
      }
      super.visitJumpInsn(opcode, target);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String type, boolean isInterface) {
      super.visitMethodInsn(opcode, owner, name, type, isInterface);
      // After a call with no value, as of lock(), a check would come before the try that undoes it.
      if (!type.endsWith(")V") || name.equals("<init>")) {
        addCheck();
      }
    }
  }
}
