// Prints the ABI as the C# binding declares it, in the form of header.py.
using System;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using CranePlanner;

static class Layout {
  static FieldInfo[] FieldsOf(Type type) =>
      type.GetFields(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance);

  static Type Stored(Type type) => type.IsEnum ? Enum.GetUnderlyingType(type) : type;

  static string KindOf(Type type) {
    if (type == typeof(IntPtr) || !type.IsValueType) return "pointer";
    if (type == typeof(void) || Stored(type).IsPrimitive) return Stored(type).Name;
    return FieldsOf(type).Select(field => KindOf(field.FieldType)).Distinct().Single();
  }

  static void PrintStruct(Type type) {
    // Only a blittable value can be pinned.
    GCHandle.Alloc(Activator.CreateInstance(type), GCHandleType.Pinned).Free();
    string name = type.Name.Replace("Native", "");
    Console.WriteLine($"struct {name} {Marshal.SizeOf(type)}");
    foreach (FieldInfo field in FieldsOf(type)) {
      int offset = (int)Marshal.OffsetOf(type, field.Name);
      int size = field.Name == "Message" ? Marshal.SizeOf(type) - offset
                                         : Marshal.SizeOf(Stored(field.FieldType));
      Console.WriteLine($"field {name} {field.Name} {offset} {size} {KindOf(field.FieldType)}");
    }
  }

  static void Main() {
    Console.WriteLine($"constant version {Library.BindingVersion}");
    foreach (Type type in typeof(Planner).Assembly.GetTypes()) {
      if (FieldsOf(type).Any(field => field.Name == "StructSize")) PrintStruct(type);
      if (!type.IsEnum && type != typeof(Capacity)) continue;
      foreach (FieldInfo member in type.GetFields(BindingFlags.Public | BindingFlags.Static)) {
        Console.WriteLine($"member {type.Name} {member.Name} {member.GetRawConstantValue()}");
      }
    }
    foreach (MethodInfo call in typeof(Native).GetMethods().Where(method => method.IsStatic)) {
      Marshal.Prelink(call);
      var types = call.GetParameters().Select(each => each.ParameterType).Prepend(call.ReturnType);
      string name = call.Name.Substring("crane_".Length);
      Console.WriteLine($"call {name} {string.Join(" ", types.Select(KindOf))}");
    }
  }
}
