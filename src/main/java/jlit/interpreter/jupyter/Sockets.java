package jlit.interpreter.jupyter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import jlit.interpreter.Threads;
import jlit.interpreter.Tokens;
import jlit.json.Json;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZFrame;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;
import org.zeromq.ZMsg;

/** A kernel's ZeroMQ sockets, with signed messages. One thread of its own uses them. */
final class Sockets implements AutoCloseable {
  private static final String DELIMITER = "<IDS|MSG>";
  private static final int SIGNED_PARTS = 4;
  private static final int CONNECT_MILLIS = 3000;

  private final Json connection;
  private final ZContext context = new ZContext();
  private final byte[] identity = Tokens.next().getBytes(UTF_8);
  private final ZMQ.Socket outbox;
  private final ZMQ.Socket inbox;
  private boolean closed;
  private volatile boolean sawWrongSignature;

  Sockets(Json connection, Consumer<Message> receiver) throws IOException {
    this.connection = connection;
    sign(List.of());
    inbox = context.createSocket(SocketType.PAIR);
    inbox.bind("inproc://outbox");
    outbox = context.createSocket(SocketType.PAIR);
    outbox.connect("inproc://outbox");
    Threads.start("kernel messages", () -> pump(receiver));
  }

  boolean sawWrongSignature() {
    return sawWrongSignature;
  }

  synchronized void send(Message message) throws IOException {
    if (closed) {
      return;
    }
    List<byte[]> parts =
        Stream.of(message.header(), message.parent(), Json.object(), message.content())
            .map(part -> part.text().getBytes(UTF_8))
            .toList();
    ZMsg frames = ZMsg.newStringMsg(message.channel(), DELIMITER, sign(parts));
    parts.forEach(frames::add);
    frames.send(outbox);
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      outbox.send("");
    }
    closed = true;
  }

  private ZMQ.Socket connect(SocketType type, String channel) {
    ZMQ.Socket socket = context.createSocket(type);
    // Past a high-water mark, ZeroMQ would drop output.
    socket.setRcvHWM(0);
    socket.setReconnectIVL(10);
    // A kernel sends its questions to the identity that the request came from.
    socket.setIdentity(identity);
    socket.connect("tcp://" + address(connection) + ":" + connection.number(channel + "_port"));
    return socket;
  }

  /** Whether anything accepts connections on the port of the kernel's output. */
  static boolean listens(Json connection) {
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(
          new InetSocketAddress(address(connection), (int) connection.number("iopub_port")),
          CONNECT_MILLIS);
      return true;
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  private static String address(Json connection) {
    return List.of("", "0.0.0.0", "*").contains(connection.string("ip"))
        ? "127.0.0.1"
        : connection.string("ip");
  }

  private void pump(Consumer<Message> receiver) {
    List<String> channels = List.of(Message.IOPUB, Message.SHELL, Message.CONTROL, Message.STDIN);
    try (context;
        ZMQ.Poller poller = context.createPoller(channels.size() + 1)) {
      for (String channel : channels) {
        poller.register(
            connect(channel.equals(Message.IOPUB) ? SocketType.SUB : SocketType.DEALER, channel),
            ZMQ.Poller.POLLIN);
      }
      poller.getSocket(0).subscribe("");
      poller.register(inbox, ZMQ.Poller.POLLIN);
      while (poller.poll() >= 0) {
        for (int i = 0; i < channels.size(); i++) {
          if (poller.pollin(i)) {
            receive(channels.get(i), ZMsg.recvMsg(poller.getSocket(i)), receiver);
          }
        }
        if (poller.pollin(channels.size())) {
          ZMsg frames = ZMsg.recvMsg(inbox);
          int channel = channels.indexOf(frames.popString());
          if (channel < 0) {
            return;
          }
          frames.send(poller.getSocket(channel));
        }
      }
    } catch (ZMQException e) {
      close();
    }
  }

  private void receive(String channel, ZMsg frames, Consumer<Message> receiver) {
    while (!frames.isEmpty() && !frames.pop().streq(DELIMITER)) {}
    if (frames.size() <= SIGNED_PARTS) {
      return;
    }
    byte[] signature = frames.pop().getData();
    List<byte[]> parts = frames.stream().limit(SIGNED_PARTS).map(ZFrame::getData).toList();
    Json parent = Json.object();
    try {
      parent = parse(parts.get(1));
      if (MessageDigest.isEqual(signature, sign(parts).getBytes(UTF_8))) {
        receiver.accept(new Message(channel, parse(parts.get(0)), parent, parse(parts.get(3))));
      } else {
        sawWrongSignature = true;
        receiver.accept(Message.lost(Message.IOPUB, parent, "its signature is wrong"));
      }
    } catch (IOException | OutOfMemoryError e) {
      receiver.accept(
          Message.lost(
              channel,
              parent,
              e instanceof IOException
                  ? "it is no JSON that jlit can read"
                  : "it does not fit in memory"));
    }
  }

  private static Json parse(byte[] part) throws IOException {
    return Json.parse(new String(part, UTF_8));
  }

  private String sign(List<byte[]> parts) throws IOException {
    String scheme = connection.string("signature_scheme");
    if (connection.string("key").isEmpty()) {
      return "";
    }
    try {
      Mac mac = Mac.getInstance(scheme.isEmpty() ? "HmacSHA256" : scheme.replace("-", ""));
      mac.init(new SecretKeySpec(connection.string("key").getBytes(UTF_8), mac.getAlgorithm()));
      parts.forEach(mac::update);
      return HexFormat.of().formatHex(mac.doFinal());
    } catch (GeneralSecurityException e) {
      throw new IOException("the signature scheme " + scheme + " is unknown", e);
    }
  }
}
