Attribute VB_Name = "MrsCells"
Option Explicit
Option Private Module

' Cells on their way to Python. xl_mrs/excel/exchange.py reads what is packed here.

Private Const MANY_ROWS As Long = 2000

Public Function PackedRange(ByVal area As Range) As Variant
    Set area = UsedPart(area)
    PackedRange = Array(ValuesOf(area), area.Worksheet.Name, area.Row, area.Column)
End Function

Public Function AsTable(ByVal area As Range) As Range
    ' The name of an Excel Table stands for its rows without the header, and Table[#All] takes in the totals.
    Dim list As ListObject, firstRow As Long, lastRow As Long
    Set AsTable = area
    Set list = area.Cells(1, 1).ListObject
    If list Is Nothing Then Exit Function
    firstRow = area.Row
    lastRow = area.Row + area.Rows.Count - 1
    If list.ShowHeaders Then
        If firstRow = list.HeaderRowRange.Row + 1 Then firstRow = firstRow - 1
    End If
    If list.ShowTotals Then
        If lastRow = list.TotalsRowRange.Row And lastRow > firstRow Then lastRow = lastRow - 1
    End If
    Set AsTable = area.Worksheet.Cells(firstRow, area.Column).Resize(lastRow - firstRow + 1, area.Columns.Count)
End Function

Public Function IsTwoDimensional(values As Variant) As Boolean
    If Not IsArray(values) Then Exit Function
    On Error GoTo flat
    IsTwoDimensional = UBound(values, 2) >= LBound(values, 2)
flat:
End Function

Private Function UsedPart(ByVal area As Range) As Range
    ' Keeps the top left corner, so that Python can name cells.
    Dim used As Range, height As Long, breadth As Long
    Set UsedPart = area
    If area.CountLarge <= MANY_ROWS Then Exit Function
    Set used = area.Worksheet.UsedRange
    height = Within(used.Row + used.Rows.Count - area.Row, area.Rows.Count)
    breadth = Within(used.Column + used.Columns.Count - area.Column, area.Columns.Count)
    If height > MANY_ROWS Then height = FilledHeight(area.Resize(height, breadth))
    Set UsedPart = area.Resize(height, breadth)
End Function

Private Function Within(ByVal wanted As Long, ByVal most As Long) As Long
    Within = IIf(wanted < 1, 1, IIf(wanted > most, most, wanted))
End Function

Private Function FilledHeight(ByVal area As Range) As Long
    ' Formatting alone can make a million rows "used". End and Find would skip the rows that a filter hides.
    Dim least As Long, most As Long, middle As Long
    least = 1
    most = area.Rows.Count
    Do While least < most
        middle = (least + most) \ 2
        If Application.WorksheetFunction.CountA(area.Resize(most - middle).Offset(middle)) = 0 Then
            most = middle
        Else
            least = middle + 1
        End If
    Loop
    FilledHeight = most
End Function

Private Function ValuesOf(ByVal area As Range) As Variant
    ' Value rounds a currency to four decimals, and Value2 makes a date a number. Take the better of each.
    Dim exact As Variant, typed As Variant, r As Long, c As Long
    exact = area.Value2
    ValuesOf = exact
    On Error GoTo notDates ' Value overflows where a huge number is formatted as a date
    typed = area.Value
    If IsArray(exact) Then
        For r = 1 To UBound(exact, 1)
            For c = 1 To UBound(exact, 2)
                If VarType(typed(r, c)) = vbDate Then exact(r, c) = typed(r, c)
            Next c
        Next r
    ElseIf VarType(typed) = vbDate Then
        exact = typed
    End If
    ValuesOf = exact
notDates:
End Function
